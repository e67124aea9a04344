#pragma once

#include "state/fluid.hpp"
#include "state/method.hpp"
#include "state/side_values.hpp"
#include "terms/implicit_solve.hpp"
#include "terms/resistivity/resistive_operator.hpp"

namespace fvfeec {

/// Magnetic diffusion and its heat, split off from the other terms: the paper's section 3.5.4.
class Resistive {
 public:
  Resistive(const Grid& grid, const Fluid& fluid, const SideValues& given, const Method& method,
            const BoundaryRows& rows, CountedSolver& solver);

  bool is_active() const { return !fluid_.resistivity.is_zero() || c_eta_ > 0; }

  /// Changes B, the energy and the pressure.
  void advance(double dt, const EdgeField& u, State& state);

 private:
  EdgeField with_artificial_resistivity(const State& state, const EdgeField& u) const;
  /// The mean of eta J over the step.
  EdgeField mean_electric_field(double dt, const Resistivity& eta, const State& state);

  const Grid& grid_;
  const Fluid& fluid_;
  const SideValues& given_;
  double theta_;
  double c_eta_;
  const BoundaryRows& rows_;
  CountedSolver& solver_;
};

}  // namespace fvfeec
