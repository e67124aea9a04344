#pragma once

#include <algorithm>
#include <numbers>
#include <vector>

#include "support/grids.hpp"

namespace fvfeec::test {

/// The same box with cells of random widths, which differ by up to a factor of 3, along these axes.
inline GridSpec stretched(GridSpec spec, Stagger axes = kCell) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!spec.active(axis) || !is_staggered(axes, axis)) continue;
    std::vector<double>& nodes = spec.nodes[axis] = {0};
    for (int n = 0; n < spec.cells[axis]; ++n) nodes.push_back(nodes.back() + 2 + noise(77, {n, axis, 0}));
    const double whole = nodes.back();
    for (double& node : nodes) node = std::lerp(spec.lower[axis], spec.upper[axis], node / whole);
  }
  return spec;
}

/// It reaches the axis and the poles where its sides say so. All but phi is stretched.
inline GridSpec curved(Coordinates coordinates, Index3 cells,
                       std::array<std::array<BoundaryKind, 2>, 3> kinds) {
  GridSpec spec = box_of(cells, kinds);
  spec.coordinates = coordinates;
  spec.lower[0] = kinds[0][0] == BoundaryKind::axis ? 0 : 0.3;
  if (kinds[1][0] == BoundaryKind::axis) spec.lower[1] = 0;
  if (kinds[1][1] == BoundaryKind::axis) spec.upper[1] = std::numbers::pi;
  return stretched(spec, kCell ^ edge(spec.azimuth()));
}

/// Curved grids that nothing crosses the sides of, and that let the gas turn freely.
inline std::vector<GridSpec> turning_boxes() {
  using enum BoundaryKind;
  using enum Coordinates;
  return {curved(cylindrical, {17, 1, 1}, {{{axis, wall}}}),
          curved(cylindrical, {9, 1, 10}, {{{axis, wall}}}),
          curved(cylindrical, {9, 12, 1}, {{{wall, wall}}}),
          curved(cylindrical, {8, 9, 7}, {{{wall, wall}, {}, {wall, wall}}}),
          curved(spherical, {9, 11, 1}, {{{wall, wall}, {axis, axis}}}),
          curved(spherical, {8, 7, 9}, {{{wall, wall}, {wall, wall}}})};
}

inline std::vector<GridSpec> stretched_periodic_boxes() {
  std::vector<GridSpec> boxes = periodic_boxes();
  for (GridSpec& box : boxes) box = stretched(box);
  return boxes;
}

/// Every kind of side, on every kind of grid.
inline std::vector<GridSpec> mapped_boxes() {
  using enum BoundaryKind;
  using enum Coordinates;
  std::vector<GridSpec> boxes = turning_boxes();
  for (const GridSpec& box : bounded_boxes()) boxes.push_back(stretched(box));
  boxes.push_back(stretched(box_of({9, 8, 10})));
  boxes.push_back(curved(spherical, {17, 1, 1}, {{{axis, outflow}}}));
  boxes.push_back(curved(cylindrical, {9, 1, 10}, {{{axis, outflow}, {}, {noslip, outflow}}}));
  boxes.push_back(curved(spherical, {9, 11, 1}, {{{fixed, outflow}, {axis, wall}}}));
  boxes.push_back(
      stretched(curved(spherical, {8, 7, 9}, {{{outflow, noslip}, {wall, outflow}, {fixed, outflow}}})));
  return boxes;
}

}  // namespace fvfeec::test
