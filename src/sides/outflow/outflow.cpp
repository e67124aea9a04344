#include "sides/outflow/outflow.hpp"

#include <algorithm>
#include <cmath>

namespace fvfeec {

LocalWaves::LocalWaves(double gamma, const State& state, const Side& side, const Index3& at) : b{} {
  const int normal = side.axis;
  const double scale = 1 / std::sqrt(state.rho[at]);
  const auto mean_along = [&](int component, int axis, const Index3& where) {
    return 0.5 * (state.B[component][where] + state.B[component][moved(where, axis, -1)]);
  };
  const int first = (normal + 1) % 3;
  const int second = (normal + 2) % 3;
  b[normal] =
      0.5 * scale * (mean_along(normal, first, at) + mean_along(normal, first, moved(at, second, -1)));
  b[first] = scale * mean_along(first, second, inner_layer(side, at));
  b[second] = scale * mean_along(second, first, inner_layer(side, at));
  alfven = std::sqrt(b[0] * b[0] + b[1] * b[1] + b[2] * b[2]);
  sound = scale * std::sqrt(gamma * std::max(state.p[at], 0.0));
  sum = std::sqrt(sound * sound + alfven * alfven + 2 * sound * std::abs(b[normal]));
}

SideSpeeds outflow_speeds(double gamma, const State& state) {
  const Grid& grid = state.grid();
  if (!grid.spec().has(BoundaryKind::outflow)) return {};
  std::array<double, 18> largest{};
  const auto first_of = [](int axis, int end) { return 3 * (2 * axis + end); };
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    const LocalWaves waves(gamma, state, side, at);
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

void level_inflow(const EdgeField& u, int axis, Array& flux) {
  for (const Side& side : flux.grid().sides()) {
    if (side.axis != axis || side.boundary.is_wall()) continue;
    const bool held = side.boundary.kind == BoundaryKind::fixed;
    for_each_index(flux.grid().box(2, 1).plane(axis, side.node), [&](const Index3& at) {
      const Index3 inner = inner_layer(side, at);
      if (held || side.outward * u[axis][inner] < 0) flux[moved(inner, axis, side.outward)] = flux[inner];
    });
  }
}

}  // namespace fvfeec
