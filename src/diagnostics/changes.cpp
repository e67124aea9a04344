#include "diagnostics/changes.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernel/loop.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

constexpr double kRoundOff = 1e-14;

// The places of the variables.
constexpr int kRho = 0;
constexpr int kP = 1;
constexpr int kT = 2;
constexpr int kU = 3;
constexpr int kB = 6;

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

/// On this rank: the sum of the squared changes, the largest change, and the largest value and its negative.
std::array<double, 4> compare(const Array& now, const Array& before) {
  double squares = 0;
  double most_change = 0;
  double most = -std::numeric_limits<double>::infinity();
  double most_negative = most;
  for_each_index(now.owned(), [&](const Index3& at) {
    const double change = now[at] - before[at];
    squares += change * change;
    most_change = std::max(most_change, std::abs(change));
    most = std::max(most, now[at]);
    most_negative = std::max(most_negative, -now[at]);
  });
  return {squares, most_change, most, most_negative};
}

/// A vector's components share their round-off. The velocity also takes that of the pressures, which in a
/// short step have little time to act.
void find_round_off(const GridSpec& spec, double dt, std::vector<Change>& changes) {
  const auto largest = [&](int first) {
    return std::max({changes[first].magnitude, changes[first + 1].magnitude, changes[first + 2].magnitude});
  };
  const double field = largest(kB);
  const double least_rho = changes[kRho].magnitude - changes[kRho].range;
  const double wave_speed = std::sqrt((changes[kP].magnitude + field * field) /
                                      std::max(least_rho, kRoundOff * changes[kRho].magnitude));
  const double speed = largest(kU) + wave_speed * std::min(1.0, wave_speed * dt / spec.smallest_spacing());
  for (Change& change : changes) change.round_off = kRoundOff * change.magnitude;
  changes[kT].round_off *= 2;  // that of rho and of p
  for (int axis = 0; axis < 3; ++axis) {
    changes[kU + axis].round_off = kRoundOff * speed;
    changes[kB + axis].round_off = kRoundOff * field;
  }
}

}  // namespace

Changes::Changes(const GasLaw& law, const State& state) : law_(law), last_(variables_of(law, state)) {}

std::vector<Change> Changes::after_step(const State& state, double dt) {
  const Grid& grid = state.grid();
  std::vector<Array> now = variables_of(law_, state);
  const std::size_t count = now.size();
  std::vector<double> found(4 * count);
  for (std::size_t n = 0; n < count; ++n) {
    const std::array mine = compare(now[n], last_[n]);
    for (std::size_t kind = 0; kind < mine.size(); ++kind) found[kind * count + n] = mine[kind];
  }
  grid.comm().sum_and_max(found, static_cast<int>(count));
  last_ = std::move(now);

  std::vector<Change> changes = named_changes(state);
  for (std::size_t n = 0; n < count; ++n) {
    changes[n].root_mean_square = std::sqrt(found[n] / grid.spec().cell_count());
    changes[n].most = found[count + n];
    changes[n].range = found[2 * count + n] + found[3 * count + n];
    changes[n].magnitude = std::max(found[2 * count + n], found[3 * count + n]);
  }
  find_round_off(grid.spec(), dt, changes);
  return changes;
}

}  // namespace fvfeec
