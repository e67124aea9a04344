#pragma once

#include "mesh/grid_spec.hpp"

namespace fvfeec {

/// Integrals and extremes over the whole box, the same on every rank.
struct Totals {
  double mass = 0;
  Real3 momentum{};
  double energy = 0;
  double kinetic = 0;
  double magnetic = 0;
  Real3 mean_B{};
  double max_div_b = 0;
  double min_rho = 0;
  double min_p = 0;
  double angular_momentum = 0;  ///< about the axis of a curved grid
};

}  // namespace fvfeec
