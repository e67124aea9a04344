#include "initial/initial_state.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formula/sampler.hpp"
#include "initial/hydrostatic.hpp"
#include "initial/initial_field.hpp"
#include "initial/initial_file.hpp"
#include "initial/initial_velocity.hpp"
#include "initial/make_state.hpp"
#include "initial/periodic_fit.hpp"
#include "initial/side_sources.hpp"
#include "parallel/error.hpp"
#include "terms/sources/kinds.hpp"

namespace fvfeec {
namespace {

Primitive from_formulas(const Config& config, const Problem& problem, const Grid& grid) {
  Primitive state(grid);
  const auto sample = [&](const Formula& formula, Array& values) {
    values.fill(0);
    Sampler(formula, grid.spec()).fill(values);
  };
  state.B = field_from_formulas(problem, grid);
  sample(problem.rho, state.rho);
  sample(problem.p, state.p);
  for (int axis = 0; axis < 3; ++axis) {
    sample(problem.u[axis], state.u[axis]);
    follow_dense_gas(problem.rho, problem.u[axis], axis, state.u[axis]);
  }
  state.scalar_names = config.scalar_names;
  for (const Formula& scalar : problem.scalars) sample(scalar, state.scalars.emplace_back(grid));
  return state;
}

/// The problem without the formulas whose fields the initial file holds.
Problem without_superseded(const Config& config, std::vector<std::string>& warnings) {
  Problem problem = config.problem;
  std::vector<std::string> names;
  const auto drop = [&](const std::string& dataset, Formula& formula) {
    if (problem.in_file.contains(dataset) && formula.given())
      names.push_back("-" + std::exchange(formula, {}).option().name);
  };
  drop("rho", problem.rho);
  drop("p", problem.p);
  for (Formula& formula : problem.u) drop("u", formula);
  for (Formula& formula : problem.b) drop("B", formula);
  for (Formula& formula : problem.a) drop("B", formula);
  for (std::size_t n = 0; n < problem.scalars.size(); ++n) drop(config.scalar_names[n], problem.scalars[n]);
  if (problem.initial_file && !names.empty()) {
    warnings.push_back(
        fmt::format("{}: takes the place of {}", problem.initial_file->label(), fmt::join(names, ", ")));
  }
  return problem;
}

void require_positive(const Array& values, const std::string& quantity, const Formula& formula,
                      const Problem& problem) {
  const Grid& grid = values.grid();
  const double least = Extremes(values).least;
  if (least > 0) return;
  const GivenOption source =
      formula.given() ? formula.option() : problem.initial_file.value_or(GivenOption{quantity, "", ""});
  grid.comm().together([&] {
    for_each_index(values.owned(), [&](const Index3& at) {
      if (values[at] > least) return;
      source.refuse(fmt::format("the {} must be positive, but is {:g} at {}", quantity, least,
                                describe_position(grid.spec(), grid.position(at))));
    });
  });
}

/// Finite values can still be too large to square.
void require_finite_energy(const State& state) {
  const Grid& grid = state.grid();
  grid.comm().together([&] {
    for_each_index(state.energy.owned(), [&](const Index3& at) {
      if (std::isfinite(state.energy[at])) return;
      throw InputError(
          fmt::format("the energy of -p, -ux, -bx and the rest is not finite at {}; rescale the units",
                      describe_position(grid.spec(), grid.position(at))));
    });
  });
}

/// Throws an InputError that says where a value is not finite, or a rate is negative.
void sample_source(const Formula& formula, bool is_rate, double time, Array& values) {
  const Grid& grid = values.grid();
  Sampler(formula, grid.spec(), time).fill(values);
  if (!is_rate) return;
  grid.comm().together([&] {
    for_each_index(values.owned(), [&](const Index3& at) {
      if (values[at] >= 0) return;
      formula.option().refuse(fmt::format("a rate cannot be negative, but is {:g} at {}{}", values[at],
                                          describe_position(grid.spec(), grid.position(at)),
                                          formula.uses_time() ? fmt::format(", t = {:g}", time) : ""));
    });
  });
}

Source make_source(const Formula& formula, const Grid& grid, Stagger stagger, bool is_rate = false) {
  if (formula.is_constant()) {
    const double value = formula({}).number;
    if (std::isfinite(value) && (!is_rate || value >= 0)) return {.constant = value};
  }
  Array trial(grid, stagger);
  sample_source(formula, is_rate, 0, trial);
  const auto sample = [formula, is_rate](Array& values, double time) {
    try {
      sample_source(formula, is_rate, time, values);
    } catch (const InputError& error) {
      // Steps have been taken by now.
      throw RunError(error.what());
    }
  };
  return {sample, formula.uses_time()};
}

}  // namespace

State initial_state(const Config& config, const Grid& grid, std::vector<std::string>& warnings) {
  const Problem problem = without_superseded(config, warnings);
  Primitive primitive = from_formulas(config, problem, grid);
  if (problem.initial_file) read_initial_file(*problem.initial_file, primitive, warnings);
  require_positive(primitive.rho, "density", problem.rho, problem);
  if (problem.hydrostatic) balance_gravity(problem, primitive.rho, primitive.p, warnings);
  require_positive(primitive.p, problem.hydrostatic ? "hydrostatic pressure" : "pressure", problem.p,
                   problem);
  for (std::string& warning : periodic_misfits(problem, primitive)) warnings.push_back(std::move(warning));
  State state = make_state(config.gas, std::move(primitive));
  require_finite_energy(state);
  return state;
}

Sources make_sources(const Config& config, const Grid& grid) {
  Sources sources;
  for (int axis = 0; axis < 3; ++axis)
    sources.acceleration[axis] = make_source(config.problem.acceleration[axis], grid, edge(axis));
  sources.heating = make_source(config.problem.heating, grid, kNode);
  for (const auto& [option, formula] : config.problem.other_sources) {
    const auto kind = std::ranges::find(source_kinds(), option, &SourceKind::option);
    sources.others[option] = make_source(formula, grid, kNode, kind != source_kinds().end() && kind->is_rate);
  }
  for (int side = 0; side < std::ssize(sources.sides); ++side)
    sources.sides[side] = make_side_sources(config.problem.sides[side], side, grid);
  return sources;
}

}  // namespace fvfeec
