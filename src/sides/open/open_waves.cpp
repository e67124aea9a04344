#include "sides/open/open_waves.hpp"

#include <algorithm>
#include <cmath>

namespace fvfeec {

LocalWaves::LocalWaves(const GasLaw& law, const State& state, const Side& side, const Index3& at, int depth)
    : b{} {
  const int normal = side.axis;
  const double scale = 1 / std::sqrt(state.rho[at]);
  const auto mean_along = [&](int component, int axis, const Index3& where) {
    return 0.5 * (state.B[component][where] + state.B[component][moved(where, axis, -1)]);
  };
  const int first = (normal + 1) % 3;
  const int second = (normal + 2) % 3;
  b[normal] =
      0.5 * scale * (mean_along(normal, first, at) + mean_along(normal, first, moved(at, second, -1)));
  const Index3 inner = moved(side.inside(at), normal, -depth * side.outward);
  b[first] = scale * mean_along(first, second, inner);
  b[second] = scale * mean_along(second, first, inner);
  alfven = std::sqrt(b[0] * b[0] + b[1] * b[1] + b[2] * b[2]);
  sound = law.sound_speed(state.rho[at], std::max(state.p[at], 0.0));
  sum = std::sqrt(sound * sound + alfven * alfven + 2 * sound * std::abs(b[normal]));
}

SideSpeeds open_side_speeds(const GasLaw& law, const State& state) {
  const Grid& grid = state.grid();
  if (!grid.spec().any_side(&SideTraits::open)) return {};
  std::array<double, 18> largest{};
  const auto first_of = [](int axis, int end) { return 3 * (2 * axis + end); };
  for_each_open_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    const LocalWaves waves(law, state, side, at);
    const Real3 speeds{waves.alfven, waves.sum,
                       waves.sound * waves.sum / (waves.sound + std::abs(waves.b[side.axis]))};
    for (int n = 0; n < 3; ++n) {
      double& entry = largest[first_of(side.axis, side.end) + n];
      entry = std::max(entry, speeds[n]);
    }
  });
  grid.comm().sum_and_max(largest, 0);
  SideSpeeds result;
  for (int axis = 0; axis < 3; ++axis) {
    for (int end = 0; end < 2; ++end) {
      const int first = first_of(axis, end);
      result[axis][end] = {largest[first], largest[first + 1], largest[first + 2]};
    }
  }
  return result;
}

bool evens_out(const Stage& stage, int axis, int end) {
  return 2 * stage.dt * stage.side_speeds[axis][end].sound * stage.start.grid().inverse_spacing(axis) > 1;
}

}  // namespace fvfeec
