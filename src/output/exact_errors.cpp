#include "output/exact_errors.hpp"

#include <algorithm>
#include <cmath>

#include "formula/sampler.hpp"
#include "options/variables.hpp"
#include "parallel/error.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

Stagger stagger_of(const std::string& variable) {
  const auto index = static_cast<int>(std::ranges::find(kVariableNames, variable) - kVariableNames.begin());
  constexpr std::array kStaggers{kNode, kNode, edge(0), edge(1), edge(2), face(0), face(1), face(2), kNode};
  return kStaggers[index];
}

ExactError compare(const std::string& variable, const Array& values, const Formula& formula, double time) {
  const Grid& grid = values.grid();
  Array exact(grid, values.stagger());
  try {
    Sampler(formula, grid.spec(), time).fill(exact);
  } catch (const InputError&) {
    return {variable, NAN, NAN, NAN};
  }
  std::array<double, 3> norms{};
  for_each_index(values.owned(), [&](const Index3& at) {
    const double error = std::abs(values[at] - exact[at]);
    const double share = grid.share(at, values.stagger());
    norms = {norms[0] + share * error, norms[1] + share * error * error, std::max(norms[2], error)};
  });
  grid.comm().sum_and_max(norms, 2);
  const double volume = grid.spec().cell_volume();
  return {variable, norms[0] * volume, std::sqrt(norms[1] * volume), norms[2]};
}

ExactError error_of(const std::string& variable, const Formula& formula, const State& state, double time) {
  if (variable == "rho") return compare(variable, state.rho, formula, time);
  if (variable == "p") return compare(variable, state.p, formula, time);
  for (int axis = 0; axis < 3; ++axis) {
    if (stagger_of(variable) == edge(axis))
      return compare(variable, edge_velocity(state)[axis], formula, time);
    if (stagger_of(variable) == face(axis)) return compare(variable, state.B[axis], formula, time);
  }
  const std::size_t scalar = std::ranges::find(state.scalar_names, variable) - state.scalar_names.begin();
  return compare(variable, scalar_per_mass(state, scalar), formula, time);
}

}  // namespace

std::vector<ExactError> exact_errors(const Config& config, const State& state, double time) {
  std::vector<ExactError> errors;
  errors.reserve(config.problem.exact.size());
  for (const auto& [variable, formula] : config.problem.exact)
    errors.push_back(error_of(variable, formula, state, time));
  return errors;
}

void check_exact_solutions(const Config& config, const Grid& grid) {
  for (const auto& [variable, formula] : config.problem.exact) {
    Array values(grid, stagger_of(variable));
    Sampler(formula, grid.spec(), config.stop.t_end).fill(values);
  }
}

}  // namespace fvfeec
