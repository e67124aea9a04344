#pragma once

#include "physics/gas_law.hpp"
#include "state/coefficient.hpp"

namespace fvfeec {

/// The gas as the terms see it: its law and its transport coefficients.
struct Fluid {
  GasLaw law;
  Coefficient viscosity;     ///< dynamic, mu
  Coefficient conductivity;  ///< kappa
  Coefficient resistivity;   ///< a diffusivity, eta

  explicit Fluid(const Gas& gas)
      : law(gas), viscosity(gas.viscosity), conductivity(gas.conductivity), resistivity(gas.resistivity) {}
  /// With the coefficients that `sources` has in place of those of `gas`. Collective.
  Fluid(const Gas& gas, const Sources& sources, const State& state, double time);

  /// At the start of a step. Throws a RunError if a coefficient is negative or not finite. Collective.
  void update(const State& state, double time);
};

}  // namespace fvfeec
