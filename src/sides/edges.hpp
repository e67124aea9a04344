#pragma once

#include "mesh/field.hpp"

// Values on single edges, for the code of the sides, which is not vectorised.
namespace fvfeec {

inline double edge_density(const NodeField& rho, int axis, const Index3& at) {
  return 0.5 * (rho[at] + rho[moved(at, axis, 1)]);
}

inline double edge_gradient(const NodeField& p, int axis, const Index3& at) {
  return (p[moved(at, axis, 1)] - p[at]) * p.grid().inverse_spacing(axis);
}

/// The mean square of the normal field on the two faces beside an edge in a wall.
inline double normal_field_squared(const FaceField& B, int normal, int axis, const Index3& at) {
  const double first = B[normal][at];
  const double second = B[normal][moved(at, 3 - normal - axis, -1)];
  return 0.5 * (first * first + second * second);
}

/// The edges along `axis` in a side, or if that is its normal, just inside it. They include two layers of
/// ghosts, but none beyond another side.
inline Box edges_at(const Grid& grid, const Side& side, int axis) {
  Box box = grid.box(2);
  for (const Side& other : grid.sides()) {
    (other.end == 0 ? box.lo : box.hi)[other.axis] = other.end * grid.owned(edge(axis)).hi[other.axis];
  }
  return box.plane(side.axis, axis == side.axis ? side.inner : side.node);
}

}  // namespace fvfeec
