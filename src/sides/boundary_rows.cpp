#include "sides/boundary_rows.hpp"

#include "kernel/arithmetic.hpp"
#include "sides/conducting.hpp"

namespace fvfeec {
namespace {

using RowWeights = std::map<std::ptrdiff_t, double>;

RowWeights parts_on_sides(const Grid& grid, Stagger (*stagger)(int)) {
  RowWeights weights;
  for (const Side& side : grid.sides()) {
    for (int axis = 0; axis < 3; ++axis) {
      for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) {
        const double part = grid.part(at, stagger(axis));
        if (part < 1) weights[packed_index(grid, axis, at)] = part;
      });
    }
  }
  return weights;
}

}  // namespace

BoundaryRows BoundaryRows::for_edges(const Grid& grid, const Constraints& constraints) {
  RowWeights weights = parts_on_sides(grid, edge);
  for (const Pin& pin : constraints.pins()) {
    if (grid.part(pin.at, edge(pin.axis)) > 0) weights[packed_index(grid, pin.axis, pin.at)] = 0;
  }
  return BoundaryRows(weights);
}

BoundaryRows BoundaryRows::for_faces(const Grid& grid) {
  RowWeights weights = parts_on_sides(grid, face);
  for_each_frozen_face(grid, [&](int axis, const Index3& at) { weights[packed_index(grid, axis, at)] = 0; });
  return BoundaryRows(weights);
}

BoundaryRows::BoundaryRows(const RowWeights& weights) {
  for (const auto& [index, weight] : weights) {
    rows_.push_back({index, weight});
    given_.resize(index + 1);
    given_[index] = weight == 0;
  }
}

}  // namespace fvfeec
