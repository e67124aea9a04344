#include "mesh/grid_spec.hpp"

#include <cmath>
#include <numbers>

namespace fvfeec {
namespace {

/// Ghosts repeat the cells of a periodic axis, and mirror those of any other.
double stretched_node(const GridSpec& spec, int axis, int index) {
  const int cells = spec.cells[axis];
  if (index >= 0 && index <= cells) return spec.nodes[axis][index];
  const int way = index < 0 ? -1 : 1;
  if (spec.periodic(axis))
    return stretched_node(spec, axis, index - way * cells) + way * (spec.upper[axis] - spec.lower[axis]);
  const int end = index < 0 ? 0 : cells;
  return 2 * spec.nodes[axis][end] - stretched_node(spec, axis, 2 * end - index);
}

}  // namespace

double GridSpec::mapped_coordinate(int axis, int index, Stagger stagger) const {
  const bool staggered = is_staggered(stagger, axis);
  if (is_stretched(axis)) {
    const double node = stretched_node(*this, axis, index);
    return staggered ? 0.5 * (node + stretched_node(*this, axis, index + 1)) : node;
  }
  if (!active(axis)) return axis == azimuth() ? 0 : 0.5 * std::numbers::pi;
  return lower[axis] + (index + (staggered ? 0.5 : 0.0)) * spacing(axis);
}

double GridSpec::cell_volume() const {
  if (!is_curved()) return spacing(0) * spacing(1) * spacing(2);
  const double turn = active(azimuth()) ? spacing(azimuth()) : 2 * std::numbers::pi;
  const double inner = lower[0];
  const double outer = upper[0];
  if (coordinates == Coordinates::cylindrical) return 0.5 * (inner + outer) * spacing(0) * turn * spacing(2);
  const double zone =
      active(1) ? 2 * std::sin(0.5 * (lower[1] + upper[1])) * std::sin(0.5 * (upper[1] - lower[1])) : 2;
  return (inner * inner + inner * outer + outer * outer) / 3 * spacing(0) * zone / cells[1] * turn;
}

}  // namespace fvfeec
