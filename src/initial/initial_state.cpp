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
#include "parallel/error.hpp"
#include "physics/gas_law.hpp"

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

/// By a formula or by the initial file.
bool is_set(const Problem& problem, const std::string& dataset, const Formula& formula) {
  return formula.given() || problem.in_file.contains(dataset);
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
  if (is_set(problem, "rho", problem.rho) && is_set(problem, "p", problem.p))
    drop(problem.in_file.contains("p") ? "p" : "rho", problem.temperature);
  for (Formula& formula : problem.u) drop("u", formula);
  for (Formula& formula : problem.b) drop("B", formula);
  for (Formula& formula : problem.a) drop("B", formula);
  for (std::size_t n = 0; n < problem.scalars.size(); ++n) drop(config.scalar_names[n], problem.scalars[n]);
  if (problem.initial_file && !names.empty()) {
    warnings.push_back(
        fmt::format("{}: takes the place of {}", problem.initial_file->label(), fmt::join(names, ", ")));
  }
  if (problem.initial_file && config.gas.isothermal && problem.in_file.contains("p")) {
    warnings.push_back(problem.initial_file->label() +
                       ": its p is replaced by rho c^2, since the gas is isothermal");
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

/// p/rho, if the problem gives that in place of one of the two.
std::optional<NodeField> pressure_per_density(const Gas& gas, const Problem& problem, const Grid& grid) {
  const Formula& formula = gas.isothermal ? problem.sound_speed : problem.temperature;
  if (!formula.given()) return std::nullopt;
  NodeField ratio(grid);
  ratio.fill(0);
  Sampler(formula, grid.spec()).fill(ratio);
  require_positive(ratio, gas.isothermal ? "sound speed" : "temperature", formula, problem);
  const GasLaw law(gas);
  for_each_index(ratio.owned(), [&](const Index3& at) {
    ratio[at] = gas.isothermal ? ratio[at] * ratio[at] : law.pressure_at(1.0, ratio[at]);
  });
  return ratio;
}

/// Finds the density or the pressure that was not given, and balances gravity if that is asked for.
void complete_gas(const Gas& gas, const Problem& problem, Primitive& state,
                  std::vector<std::string>& warnings) {
  NodeField& rho = state.rho;
  NodeField& p = state.p;
  std::optional<NodeField> ratio = pressure_per_density(gas, problem, rho.grid());
  if (ratio && !is_set(problem, "rho", problem.rho)) {
    require_positive(p, "pressure", problem.p, problem);
    for_each_index(rho.owned(), [&](const Index3& at) { rho[at] = p[at] / (*ratio)[at]; });
  } else {
    require_positive(rho, "density", problem.rho, problem);
    if (ratio) for_each_index(p.owned(), [&](const Index3& at) { p[at] = rho[at] * (*ratio)[at]; });
  }
  if (problem.hydrostatic) balance_gravity(problem, ratio ? &*ratio : nullptr, rho, p, warnings);
  require_positive(p, problem.hydrostatic ? "hydrostatic pressure" : "pressure",
                   problem.p.given() || !ratio ? problem.p : problem.rho, problem);
}

}  // namespace

State initial_state(const Config& config, const Grid& grid, std::vector<std::string>& warnings) {
  const Problem problem = without_superseded(config, warnings);
  Primitive primitive = from_formulas(config, problem, grid);
  if (problem.initial_file) read_initial_file(*problem.initial_file, primitive, warnings);
  complete_gas(config.gas, problem, primitive, warnings);
  for (std::string& warning : periodic_misfits(problem, primitive)) warnings.push_back(std::move(warning));
  // The walls ask only whether the field can slip through the gas.
  Gas gas = config.gas;
  if (problem.resistivity.given()) gas.resistivity = 1;
  State state = make_state(gas, std::move(primitive));
  require_finite_energy(state);
  return state;
}

}  // namespace fvfeec
