#include "sides/boundary_rows.hpp"

#include <map>

#include "kernel/arithmetic.hpp"

namespace fvfeec {
namespace {

using Weights = std::map<std::ptrdiff_t, double>;

std::ptrdiff_t row_index(const Grid& grid, int axis, const Index3& at) {
  return axis * grid.box().size() + packed_index(grid, at);
}

Weights shares_on_sides(const Grid& grid, Stagger (*stagger)(int)) {
  Weights weights;
  for (const Side& side : grid.sides()) {
    for (int axis = 0; axis < 3; ++axis) {
      for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) {
        const double share = grid.share(at, stagger(axis));
        if (share < 1) weights[row_index(grid, axis, at)] = share;
      });
    }
  }
  return weights;
}

}  // namespace

BoundaryRows BoundaryRows::for_edges(const Grid& grid, const Constraints& constraints) {
  Weights weights = shares_on_sides(grid, edge);
  for (const Constraints::Pin& pin : constraints.pins()) {
    if (grid.share(pin.at, edge(pin.axis)) > 0) weights[row_index(grid, pin.axis, pin.at)] = 0;
  }
  BoundaryRows result;
  for (const auto& [index, weight] : weights) result.rows_.push_back({index, weight});
  return result;
}

BoundaryRows BoundaryRows::for_faces(const Grid& grid) {
  Weights weights = shares_on_sides(grid, face);
  for (const Side& side : grid.sides()) {
    if (!is_closed(side)) continue;
    for_each_index(grid.box().plane(side.axis, side.node),
                   [&](const Index3& at) { weights[row_index(grid, side.axis, at)] = 0; });
  }
  BoundaryRows result;
  for (const auto& [index, weight] : weights) result.rows_.push_back({index, weight});
  return result;
}

}  // namespace fvfeec
