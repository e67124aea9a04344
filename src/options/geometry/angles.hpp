#pragma once

#include <cmath>
#include <numbers>

#include "mesh/grid_spec.hpp"

namespace fvfeec {

/// The range of the whole circle or sphere along an angle.
inline double whole_angle(const GridSpec& grid, int axis) {
  return (axis == grid.azimuth() ? 2 : 1) * std::numbers::pi;
}

/// Whether phi has cells, and they close around the axis.
inline bool closes_circle(const GridSpec& grid) {
  const int phi = grid.azimuth();
  return grid.is_curved() && grid.active(phi) && grid.periodic(phi) &&
         std::abs(grid.upper[phi] - grid.lower[phi] - whole_angle(grid, phi)) < 1e-9;
}

}  // namespace fvfeec
