#include "initial/periodic_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "formula/formula_functions.hpp"
#include "formula/sampler.hpp"
#include "options/variables.hpp"

namespace fvfeec {
namespace {

/// A variable as its formulas give it, anywhere.
struct Variable {
  std::vector<Formula> formulas;
  std::function<double(const Real3&)> at;
  const Array* values;
};

Variable plain_variable(const Formula& formula, const Array& values) {
  return {{formula},
          [sampler = Sampler(formula, values.grid().spec())](const Real3& position) {
            return sampler({position});
          },
          &values};
}

/// The length of a unit step along an axis.
double scale_factor(Coordinates coordinates, int axis, const Real3& position) {
  if (axis == 0 || axis > static_cast<int>(coordinates)) return 1;
  return position[0] * (axis == 2 ? std::sin(position[1]) : 1);
}

double step_near(const GridSpec& spec, int axis, double place) {
  if (!spec.is_stretched(axis)) return spec.spacing(axis);
  const auto above = std::upper_bound(spec.nodes[axis].begin() + 1, spec.nodes[axis].end() - 1, place);
  return above[0] - above[-1];
}

/// What the change of one component along an axis adds to a curl.
std::function<double(const Real3&)> derivative(const Formula& formula, int component, int axis,
                                               const GridSpec& spec) {
  return [sampler = Sampler(formula, spec), component, axis, &spec](const Real3& position) {
    const auto length = [&](int along, const Real3& at) { return scale_factor(spec.coordinates, along, at); };
    const double h = step_near(spec, axis, position[axis]);
    const auto circulation = [&](double shift) {
      Place place{position};
      place.position[axis] += shift;
      return length(component, place.position) * sampler(place);
    };
    const double area = h * length(axis, position) * length(component, position);
    return spec.active(axis) && area > 0 ? (circulation(h / 2) - circulation(-h / 2)) / area : 0;
  };
}

Variable field_component(const Problem& problem, int component, const Array& values) {
  const GridSpec& spec = values.grid().spec();
  const int next = (component + 1) % 3;
  const int last = (component + 2) % 3;
  return {{problem.b[component], problem.a[last], problem.a[next]},
          [b = Sampler(problem.b[component], spec), plus = derivative(problem.a[last], last, next, spec),
           minus = derivative(problem.a[next], next, last, spec)](const Real3& position) {
            return b({position}) + plus(position) - minus(position);
          },
          &values};
}

/// How a variable differs between the two ends of an axis, in words; nothing if that is a tail or round-off.
std::string misfit(const Variable& variable, int axis) {
  const Array& values = *variable.values;
  const Grid& grid = values.grid();
  const GridSpec& spec = grid.spec();
  const Sampler points(Formula(), spec);
  const double step = 1e-4 * spec.spacing(axis);
  double jump = 0;
  double kink = 0;
  if (grid.start(axis) == 0) {
    for_each_index(values.owned().plane(axis, 0), [&](const Index3& at) {
      Real3 position = points.place(grid, at, values.stagger()).position;
      const auto value = [&](double coordinate) {
        position[axis] = coordinate;
        return variable.at(position);
      };
      const double low = spec.lower[axis];
      const double high = spec.upper[axis];
      jump = std::max(jump, std::abs(value(high) - value(low)));
      const double rise = value(low + 2 * step) - value(low + step);
      kink = std::max(kink, std::abs(value(high - step) - value(high - 2 * step) - rise) / step);
    });
  }
  jump = grid.comm().max(jump);
  kink = grid.comm().max(kink);
  const Extremes range(values);
  const double spread = range.most - range.least;
  const double noise = 1e-9 * range.magnitude() + 1e-13;
  if (jump > 1e-3 * spread + noise) return fmt::format("it differs by {:.3g}", jump);
  // Half a period of a sine turns by 2 pi times its spread over the length, and a zigzag by 4.
  const bool turns = kink > 5 * spread / (spec.upper[axis] - spec.lower[axis]) + noise / step;
  return turns ? fmt::format("its slope differs by {:.3g}", kink) : "";
}

}  // namespace

std::vector<std::string> periodic_misfits(const Problem& problem, const Primitive& state) {
  const GridSpec& spec = state.rho.grid().spec();
  const Trials at_and_beyond_the_ends;
  std::vector<Variable> variables;
  const bool computes_density = problem.temperature.given() || problem.sound_speed.given();
  if (!problem.hydrostatic || !computes_density) variables.push_back(plain_variable(problem.rho, state.rho));
  NodeField temperature(state.rho.grid());
  Sampler(problem.temperature, spec).fill(temperature);
  variables.push_back(plain_variable(problem.temperature, temperature));
  if (!problem.hydrostatic) variables.push_back(plain_variable(problem.p, state.p));
  for (int axis = 0; axis < 3; ++axis) variables.push_back(plain_variable(problem.u[axis], state.u[axis]));
  for (int axis = 0; axis < 3; ++axis) variables.push_back(field_component(problem, axis, state.B[axis]));
  for (std::size_t n = 0; n < state.scalars.size(); ++n)
    variables.push_back(plain_variable(problem.scalars[n], state.scalars[n]));

  std::vector<std::string> warnings;
  for (int axis = 0; axis < 3; ++axis) {
    if (!spec.active(axis) || !spec.periodic(axis)) continue;
    for (const Variable& variable : variables) {
      const auto user =
          std::ranges::find_if(variable.formulas, [&](const Formula& formula) { return formula.uses(axis); });
      const std::string difference = user == variable.formulas.end() ? "" : misfit(variable, axis);
      if (difference.empty()) continue;
      warnings.push_back(fmt::format(
          "{0}: the initial state does not fit the periodic box: {1} between {2} = {3:g} and {2} = {4:g}; "
          "check -domain, or set -bc_{2}",
          user->option().label(), difference, kAxisNames[axis], spec.lower[axis], spec.upper[axis]));
      break;
    }
  }
  return warnings;
}

}  // namespace fvfeec
