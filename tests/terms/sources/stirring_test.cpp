#include "terms/sources/stirring.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "state/derived.hpp"
#include "support/grids.hpp"

namespace fvfeec::test {
namespace {

/// The momentum and energy that a stage gives a gas at rest.
Conserved push_from_rest(const Stir& stir, const State& state, double dt) {
  EdgeField u(state.grid());
  u.fill(0);
  Conserved out(state.grid(), 0);
  out.m.fill(0);
  out.energy.fill(0);
  const GasLaw law{Gas{}};
  Stirring(stir, state).add_explicit({law, state.rho, u, state.p, 0.3, dt, state, state, 0}, dt, out);
  fill_ghosts(1, {{out.m, Beyond::flow}});
  return out;
}

State uniform_gas(const Grid& grid) {
  State state(grid);
  state.rho.fill(1);
  return state;
}

NodeField divergence_of(const EdgeField& m) {
  const Grid& grid = m.grid();
  NodeField result(grid);
  result.fill(0);
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(grid.box(), [&](const Index3& at) {
      result[at] += (m[axis][at] - m[axis][moved(at, axis, -1)]) * grid.inverse_spacing(axis);
    });
  }
  return result;
}

FaceField curl_of(const EdgeField& m) {
  FaceField result(m.grid());
  result.fill(0);
  add_curl(m, result);
  return result;
}

std::vector<GridSpec> boxes() {
  std::vector<GridSpec> all = bounded_boxes();
  all.insert(all.end(), {box_of({19, 1, 1}), box_of({1, 17, 1}), box_of({9, 1, 10}), box_of({9, 8, 10})});
  return all;
}

TEST(Stirring, HasNoDivergenceOrNoCurlOnTheGrid) {
  for (const GridSpec& spec : boxes()) {
    // The flow is not mirrored at the other sides, where the differences below are wrong.
    if (spec.any_side(&SideTraits::open) || spec.any_side(&SideTraits::holds_gas)) continue;
    const Grid grid(spec);
    const State state = uniform_gas(grid);
    const EdgeField swirl = push_from_rest({.power = 1}, state, 1).m;
    EXPECT_GT(norm(curl_of(swirl)), norm(swirl));
    EXPECT_LT(norm(divergence_of(swirl)), 1e-13 * norm(swirl));
    const EdgeField squeeze = push_from_rest({.power = 1, .compressive = 1}, state, 1).m;
    EXPECT_GT(norm(divergence_of(squeeze)), norm(squeeze));
    EXPECT_LT(norm(curl_of(squeeze)), 1e-13 * norm(squeeze));
  }
}

TEST(Stirring, GivesItsPowerAndNoMomentumToAnUnevenGas) {
  for (const GridSpec& spec : boxes()) {
    const Grid grid(spec);
    State state(grid);
    randomise(state.rho, 1, 2);
    fill_ghosts(kGhostWidth, {state.rho});
    const Conserved out = push_from_rest({.power = 3, .compressive = 0.4}, state, 0.1);
    const auto total = [&](const Array& values) {
      Array ones(grid, values.stagger());
      ones.fill(1);
      return inner(values, ones);
    };
    EXPECT_NEAR(total(out.energy) / total(state.rho), 0.3, 1e-14);
    for (int axis = 0; axis < 3; ++axis) {
      if (spec.periodic(axis)) {
        EXPECT_NEAR(total(out.m[axis]) / total(state.rho), 0, 1e-14);
      }
    }
  }
}

TEST(Stirring, HasTheAskedSharesOfCompressionAndHelicity) {
  const Grid grid(GridSpec{.cells = {32, 1, 1}});
  const EdgeField m =
      push_from_rest({.power = 1, .band = {1, 1}, .compressive = 0.3, .helicity = -0.6}, uniform_gas(grid), 1)
          .m;
  EXPECT_NEAR(inner(m.x, m.x) / inner(m, m), 0.3, 1e-14);
  double helicity = 0;
  for_each_index(grid.box(), [&](const Index3& at) {
    helicity += m.z[at] * m.y[moved(at, 0, 1)] - m.y[at] * m.z[moved(at, 0, 1)];
  });
  EXPECT_NEAR(grid.comm().sum(helicity) / std::sin(2 * M_PI / 32) / inner(m, m), -0.6 * 0.7, 1e-14);
}

TEST(Stirring, ForgetsInItsCorrelationTime) {
  constexpr double kTime = 0.7;
  constexpr int kPerTime = 8;
  constexpr int kLags = 4 * kPerTime;
  constexpr int kSamples = 800;
  StirringModes modes({.power = 1, .band = {1, 3}, .time = kTime}, {.cells = {8, 8, 8}});
  std::vector<std::vector<Complex>> series(kSamples + kLags);
  for (int n = 0; n < kSamples + kLags; ++n) series[n] = modes.amplitudes(n * kTime / kPerTime);
  double integral = 0;
  for (int n = 0; n < kSamples; n += kPerTime - 1) {
    for (int lag = 0; lag < kLags; ++lag) {
      for (std::size_t mode = 0; mode < series[n].size(); ++mode)
        integral += (lag == 0 ? 0.5 : 1) * (series[n][mode] * std::conj(series[n + lag][mode])).real();
    }
  }
  const double starts = std::ceil(kSamples / (kPerTime - 1.0));
  EXPECT_NEAR(integral / starts / static_cast<double>(series[0].size()) / kPerTime, 1, 0.05);
}

}  // namespace
}  // namespace fvfeec::test
