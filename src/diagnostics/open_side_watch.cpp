#include "diagnostics/open_side_watch.hpp"

#include <cmath>

#include "sides/edges.hpp"
#include "sides/open/side_sample.hpp"

namespace fvfeec {

bool strains_open_side(const State& state, const EdgeField& u, double dt) {
  constexpr double kNotable = 0.1;  // cells per step
  constexpr double kSteep = 0.05;   // the change of |B| in a cell
  const Grid& grid = state.grid();
  if (!grid.spec().any_side(&SideTraits::open)) return false;
  bool found = false;
  for_each_node_of(&SideTraits::open, grid, grid.box(), [&](const Side& side, const Index3& at) {
    const SideSample here = sample_inside(state, u, side, at, 0);
    const auto field_of = [](const SideSample& sample) {
      return Real3{sample.normal_field, sample.state.field[0], sample.state.field[1]};
    };
    const auto length = [](const Real3& v) { return std::hypot(v[0], v[1], v[2]); };
    const Real3 B = field_of(here);
    const Real3 v{here.speed, here.velocity[0], here.velocity[1]};
    const double per_cell = dt * inverse_spacing_at(grid, side, at);
    const double root = std::sqrt(state.rho[at]);
    if (per_cell * std::abs(here.speed) < kNotable || !(length(B) > 0)) return;
    const double across =
        length({v[1] * B[2] - v[2] * B[1], v[2] * B[0] - v[0] * B[2], v[0] * B[1] - v[1] * B[0]}) / length(B);
    if (per_cell * across < kNotable || !(per_cell * length(B) > 2 * root)) return;
    const double inner = length(field_of(sample_inside(state, u, side, at, 1)));
    found = found || std::abs(inner - length(B)) > std::max(kSteep * length(B), root * across);
    for (const int axis : tangents_of(side.axis)) {
      const SideSample step = sample_inside(state, u, side, moved(at, axis, 1), 0).difference(here, 1);
      found = found || length(field_of(step)) > root * across;
    }
  });
  return grid.comm().any(found);
}

}  // namespace fvfeec
