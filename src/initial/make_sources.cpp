#include "initial/make_sources.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/sampler.hpp"
#include "formula/state_sampler.hpp"
#include "initial/axis_values.hpp"
#include "initial/side_sources.hpp"
#include "parallel/error.hpp"
#include "terms/sources/kinds.hpp"

namespace fvfeec {
namespace {

/// The finite values that a source may take.
struct Bound {
  std::string_view rule;  ///< as a message states it; empty if every value will do
  bool takes_zero = true;
  bool vanishes_on_axes = false;

  bool admits(double value) const { return rule.empty() || value > 0 || (takes_zero && value == 0); }
};

constexpr Bound kAny{""};
constexpr Bound kCirclesAxis{.rule = "", .vanishes_on_axes = true};
constexpr Bound kRate{"a rate cannot be negative"};
constexpr Bound kCoefficient{"cannot be negative"};
constexpr Bound kSoundSpeed{"the sound speed must be positive", false};

/// Throws an InputError that says where a value is not finite, or out of bounds.
void sample_field(const Formula& formula, Bound bound, double time, Array& values) {
  const Grid& grid = values.grid();
  if (bound.vanishes_on_axes) return sample_vanishing_on_axes(formula, time, values, values.owned());
  Sampler(formula, grid.spec(), time).fill(values);
  if (bound.rule.empty()) return;
  grid.comm().together([&] {
    for_each_index(values.owned(), [&](const Index3& at) {
      if (bound.admits(values[at])) return;
      formula.option().refuse(fmt::format("{}, but is {:g} at {}, t = {:g}", bound.rule, values[at],
                                          describe_position(grid.spec(), grid.position(at)), time));
    });
  });
}

Source field_source(const Formula& formula, const Grid& grid, Stagger stagger, Bound bound) {
  if (bound.vanishes_on_axes ? formula.is_zero() : formula.is_constant() && bound.admits(formula({}).number))
    return {.constant = formula({}).number};
  Array first(grid, stagger);
  sample_field(formula, bound, 0, first);
  return {.sample = [formula, bound](Array& values, double time) {
    try {
      sample_field(formula, bound, time, values);
    } catch (const InputError& error) {
      // Steps have been taken by now.
      throw RunError(error.what());
    }
  }};
}

Source state_source(const Formula& formula, const GasLaw& law, Sign sign) {
  Source source;
  source.of_state = [formula, law, sign](Array& values, double time, const State& state) {
    sample_state_formula(formula, law, state, time, values, sign);
  };
  if (formula.uses_gas()) {
    source.of_gas = [formula, law](double time, const State& state) {
      return as_function_of_gas(formula, law, state, time);
    };
  }
  source.depends_on_flow = formula.uses_flow();
  return source;
}

}  // namespace

Sources make_sources(const Config& config, const Grid& grid) {
  const Problem& problem = config.problem;
  const auto make = [&](const Formula& formula, Bound bound, Stagger stagger = kNode) {
    Source source = formula.uses_state() ? state_source(formula, GasLaw(config.gas),
                                                        bound.admits(-1) ? Sign::any : Sign::not_negative)
                                         : field_source(formula, grid, stagger, bound);
    source.depends_on_time = formula.uses_time();
    if (formula.given()) source.label = formula.option().label();
    return source;
  };
  Sources sources;
  for (int axis = 0; axis < 3; ++axis) {
    sources.acceleration[axis] = make(problem.acceleration[axis], kAny, edge(axis));
    sources.electric_field[axis] =
        make(problem.electric_field[axis], vanishes_on_an_axis(grid.spec(), edge(axis)) ? kCirclesAxis : kAny,
             edge(axis));
  }
  sources.heating = make(problem.heating, kAny);
  for (const auto& [option, formula] : problem.other_sources) {
    const auto kind = std::ranges::find(source_kinds(), option, &SourceKind::option);
    sources.others[option] = make(formula, kind != source_kinds().end() && kind->is_rate ? kRate : kAny);
  }
  if (problem.viscosity.given()) sources.viscosity = make(problem.viscosity, kCoefficient);
  if (problem.resistivity.given()) sources.resistivity = make(problem.resistivity, kCoefficient);
  if (problem.conductivity.given()) sources.conductivity = make(problem.conductivity, kCoefficient);
  sources.parallel_conductivity = make(problem.parallel_conductivity, kCoefficient);
  for (const auto& [name, formula] : problem.diffusivities) {
    if (!formula.is_zero()) sources.diffusivities[name] = make(formula, kCoefficient);
  }
  sources.drag = make(problem.drag, kCoefficient);
  if (problem.sound_speed.given()) sources.sound_speed = make(problem.sound_speed, kSoundSpeed);
  sources.rotation = problem.rotation;
  sources.stir = problem.stir;
  for (int side = 0; side < std::ssize(sources.sides); ++side)
    sources.sides[side] = make_side_sources(problem.sides[side], problem.sound_speed, side, grid);
  return sources;
}

void check_sources(const Sources& sources, State& state, double time) {
  state.fill_ghosts();
  const auto check = [&](const Source& source, Stagger stagger = kNode) {
    if (!source.of_state) return;
    Array values(state.grid(), stagger);
    try {
      source.of_state(values, time, state);
    } catch (const RunError& error) {
      // No step has been taken yet.
      throw InputError(error.what());
    }
  };
  for (const auto* coefficient : {&sources.viscosity, &sources.resistivity, &sources.conductivity}) {
    if (*coefficient) check(**coefficient);
  }
  for (const Source* source : {&sources.parallel_conductivity, &sources.drag, &sources.heating})
    check(*source);
  for (const auto& [name, diffusivity] : sources.diffusivities) check(diffusivity);
  for (int axis = 0; axis < 3; ++axis) check(sources.acceleration[axis], edge(axis));
}

}  // namespace fvfeec
