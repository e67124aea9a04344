#include "diagnostics/changes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "kernel/loop.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

constexpr double kRoundOff = 1e-14;
constexpr double kSolverNoise = 1e-11;

// The places of the variables. T lies between p and u.
constexpr int kRho = 0;
constexpr int kP = 1;
constexpr int kU = 3;
constexpr int kB = 6;
constexpr int kScalars = 9;

/// Each where the scheme keeps it, since an average to the nodes would hide the shortest waves.
std::vector<Array> variables_of(const GasLaw& law, const State& state) {
  const Grid& grid = state.grid();
  std::vector<Array> variables;
  const auto copy = [&](const Array& array) {
    variables.emplace_back(grid, array.stagger()).copy_from(array);
  };
  copy(state.rho);
  copy(state.p);
  NodeField T(grid);
  compute(grid, grid.box(), set(T, law.temperature(state.rho, state.p)));
  variables.push_back(std::move(T));
  EdgeField u = edge_velocity(state);
  for (int axis = 0; axis < 3; ++axis) variables.push_back(std::move(u[axis]));
  for (int axis = 0; axis < 3; ++axis) copy(state.B[axis]);
  for (std::size_t n = 0; n < state.scalars.size(); ++n) variables.push_back(scalar_per_mass(state, n));
  return variables;
}

std::vector<Change> named_changes(const State& state) {
  std::vector<Change> changes{{"rho", "rho", true}, {"p", "p", true}, {"T", "T", true}};
  for (const char axis : kAxisNames) changes.push_back({std::string{'u', axis}, "u", false});
  for (const char axis : kAxisNames) changes.push_back({std::string{'b', axis}, "B", false});
  for (const std::string& name : state.scalar_names) changes.push_back({"scalar_" + name, name, false});
  return changes;
}

/// From 0 to 1, with no pattern that a flow would have, and the same on any number of ranks.
double weight_of(const Grid& grid, const Index3& at) {
  std::uint32_t bits = 0;
  for (int axis = 0; axis < 3; ++axis) {
    bits = (bits + static_cast<std::uint32_t>(grid.start(axis) + at[axis] + 1)) * 2654435761U;
    bits ^= bits >> 15U;
  }
  return bits * 0x1p-32;
}

// What is found of each variable. The first two are sums, and the rest are maxima.
enum Finding { kSquares, kWeighted, kMostChange, kMost, kMostNegative, kFindings };

/// On this rank.
std::array<double, kFindings> compare(const Array& now, const Array& before, const Array& weights) {
  constexpr double kNone = -std::numeric_limits<double>::infinity();
  std::array<double, kFindings> found{0, 0, 0, kNone, kNone};
  for_each_index(now.owned(), [&](const Index3& at) {
    const double change = now[at] - before[at];
    found[kSquares] += change * change;
    found[kWeighted] += weights[at] * change;
    found[kMostChange] = std::max(found[kMostChange], std::abs(change));
    found[kMost] = std::max(found[kMost], now[at]);
    found[kMostNegative] = std::max(found[kMostNegative], -now[at]);
  });
  return found;
}

/// The last digits of the pressures push the gas, and what that moves in a step is the noise of all else.
/// At a low Mach number it is far above their own round-off.
void find_noise(const GridSpec& spec, double dt, std::vector<Change>& changes) {
  const auto largest = [&](int first) {
    return std::max({changes[first].magnitude, changes[first + 1].magnitude, changes[first + 2].magnitude});
  };
  const double field = largest(kB);
  const double speed = largest(kU);
  const Change& rho = changes[kRho];
  const double least_rho = std::max(rho.magnitude - rho.range, kRoundOff * rho.magnitude);
  const double wave_speed = std::sqrt((changes[kP].magnitude + field * field) / least_rho);
  const double courant = wave_speed * dt / spec.smallest_spacing();
  for (int n = 0; n < std::ssize(changes); ++n) {
    Change& change = changes[n];
    const bool is_velocity = kU <= n && n < kB;
    const double size = is_velocity               ? speed + wave_speed * std::min(1.0, courant)
                        : kB <= n && n < kScalars ? field
                                                  : change.magnitude;
    change.round_off = kRoundOff * size;
    change.noise = kSolverNoise * size + kRoundOff * courant * (is_velocity ? wave_speed : courant * size);
  }
}

}  // namespace

Changes::Changes(const GasLaw& law, const State& state)
    : law_(law), last_(variables_of(law, state)), weights_(state.grid()) {
  for_each_index(weights_.owned(), [&](const Index3& at) { weights_[at] = weight_of(state.grid(), at); });
}

std::vector<Change> Changes::after_step(const State& state, double dt) {
  const Grid& grid = state.grid();
  std::vector<Array> now = variables_of(law_, state);
  const std::size_t count = now.size();
  std::vector<double> found(kFindings * count);
  for (std::size_t n = 0; n < count; ++n) {
    const std::array mine = compare(now[n], last_[n], weights_);
    for (std::size_t kind = 0; kind < mine.size(); ++kind) found[kind * count + n] = mine[kind];
  }
  grid.comm().sum_and_max(found, static_cast<int>(kMostChange * count));
  last_ = std::move(now);

  std::vector<Change> changes = named_changes(state);
  for (std::size_t n = 0; n < count; ++n) {
    const auto the = [&](Finding kind) { return found[kind * count + n]; };
    changes[n].most = the(kMostChange);
    changes[n].root_mean_square = std::sqrt(the(kSquares) / grid.spec().cell_count());
    changes[n].direction = the(kWeighted) < 0 ? -1 : 1;
    changes[n].range = the(kMost) + the(kMostNegative);
    changes[n].magnitude = std::max(the(kMost), the(kMostNegative));
  }
  find_noise(grid.spec(), dt, changes);
  return changes;
}

}  // namespace fvfeec
