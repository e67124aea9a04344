#pragma once

#include "mesh/field.hpp"

// Values on single edges, for the code of the sides, which is not vectorised.
namespace fvfeec {

/// Of the values on its two nodes.
inline double edge_mean(const Grid& grid, int axis, const Index3& at, double lower, double upper) {
  const double* row = grid.metric().row(axis, at[axis], edge(axis));
  return row[Metric::column(Weights::volume, 0)] * lower + row[Metric::column(Weights::volume, 1)] * upper;
}

inline double edge_density(const NodeField& rho, int axis, const Index3& at) {
  return edge_mean(rho.grid(), axis, at, rho[at], rho[moved(at, axis, 1)]);
}

inline double edge_gradient(const NodeField& p, int axis, const Index3& at) {
  return (p[moved(at, axis, 1)] - p[at]) * p.grid().metric().inverse_length(axis, at, edge(axis));
}

/// Of the cell inside a node of a side.
inline double inverse_spacing_at(const Grid& grid, const Side& side, const Index3& at) {
  return grid.metric().inverse_length(side.axis, side.inside(at), edge(side.axis));
}

/// The part of its volume that a node of a side loses per time, by a unit speed on the edge inside it.
inline double inverse_half_width(const Grid& grid, const Side& side, const Index3& at) {
  return 2 * grid.metric().scale(Scale::inverse_volume, side.axis, side.node) *
         grid.metric().kappa(side.axis, side.inside(at), edge(side.axis));
}

/// The current on the edge at a node of a side, per jump of a tangential component of B from the face inside.
inline double sheet_factor(const Grid& grid, const Side& side, int component, const Index3& at) {
  const Metric& metric = grid.metric();
  const int along = 3 - side.axis - component;
  const double factor = (component == (side.axis + 1) % 3 ? 2 : -2) * side.outward *
                        metric.scale(Scale::inverse_volume, side.axis, side.node);
  if (!grid.is_mapped()) return factor;
  return factor * metric.inverse_kappa(along, at, edge(along)) *
         metric.inverse_kappa(component, side.inside(at), face(component));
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
