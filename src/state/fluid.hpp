#pragma once

#include <vector>

#include "physics/gas_law.hpp"
#include "state/coefficient.hpp"

namespace fvfeec {

/// The gas as the terms see it: its law and its coefficients.
struct Fluid {
  GasLaw law;
  Coefficient viscosity;     ///< dynamic, mu
  Coefficient conductivity;  ///< kappa
  Coefficient resistivity;   ///< a diffusivity, eta
  Coefficient parallel_conductivity{0};
  Coefficient drag{0};                       ///< a rate
  Coefficient sound_speed{0};                ///< of an isothermal gas
  std::vector<Coefficient> diffusivities{};  ///< one for each scalar, or none at all
  /// The heating, if it depends on the gas's density or pressure. The stages then solve for it.
  Source heating{};

  explicit Fluid(const Gas& gas)
      : law(gas), viscosity(gas.viscosity), conductivity(gas.conductivity), resistivity(gas.resistivity) {}
  /// With the coefficients that `sources` has in place of those of `gas`. Collective.
  Fluid(const Gas& gas, const Sources& sources, const State& state, double time);

  bool conducts() const { return !conductivity.is_zero() || !parallel_conductivity.is_zero(); }
  /// Whether its heat answers the gas at a rate that no coefficient tells.
  bool exchanges_heat() const { return heating || law.is_isothermal(); }
  bool depends_on_state() const;
  std::vector<const Coefficient*> coefficients() const;

  // These throw a RunError if a coefficient is negative or not finite, and are collective.
  /// At the start of a step.
  void update(const State& state, double time);
  /// To the time of a stage. Functions of the state wait for `follow`.
  void move_to(const State& state, double time);
  /// As Coefficient::follow, but for the conductivities that conduction evaluates by itself.
  bool follow(const State& state, double time, double part, double tolerance);
};

}  // namespace fvfeec
