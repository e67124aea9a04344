#include "setup/periodic_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "setup/sampler.hpp"
#include "setup/variables.hpp"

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

std::function<double(const Real3&)> derivative(const Formula& formula, int axis, const GridSpec& spec) {
  return [sampler = Sampler(formula, spec), axis, h = spec.spacing(axis),
          active = spec.active(axis)](const Real3& position) {
    Place above{position};
    Place below{position};
    above.position[axis] += h / 2;
    below.position[axis] -= h / 2;
    return active ? (sampler(above) - sampler(below)) / h : 0;
  };
}

Variable field_component(const Problem& problem, int component, const Array& values) {
  const GridSpec& spec = values.grid().spec();
  const int next = (component + 1) % 3;
  const int last = (component + 2) % 3;
  return {{problem.b[component], problem.a[last], problem.a[next]},
          [b = Sampler(problem.b[component], spec), plus = derivative(problem.a[last], next, spec),
           minus = derivative(problem.a[next], last, spec)](const Real3& position) {
            return b({position}) + plus(position) - minus(position);
          },
          &values};
}

/// The largest difference between the two ends of an axis, if that is more than a tail or round-off; else 0.
double misfit(const Variable& variable, int axis) {
  const Array& values = *variable.values;
  const Grid& grid = values.grid();
  const GridSpec& spec = grid.spec();
  const Sampler points(Formula(), spec);
  double largest = 0;
  if (grid.start(axis) == 0) {
    for_each_index(values.owned().plane(axis, 0), [&](const Index3& at) {
      Real3 low =
          points
              .place({at[0] + grid.start(0), at[1] + grid.start(1), at[2] + grid.start(2)}, values.stagger())
              .position;
      Real3 high = low;
      low[axis] = spec.lower[axis];
      high[axis] = spec.upper[axis];
      largest = std::max(largest, std::abs(variable.at(high) - variable.at(low)));
    });
  }
  largest = grid.comm().max(largest);
  const Extremes range(values);
  return largest > 1e-3 * (range.most - range.least) + 1e-9 * range.magnitude() + 1e-13 ? largest : 0;
}

}  // namespace

std::vector<std::string> periodic_misfits(const Problem& problem, const Primitive& state) {
  const GridSpec& spec = state.rho.grid().spec();
  std::vector<Variable> variables{plain_variable(problem.rho, state.rho)};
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
      const double difference = user == variable.formulas.end() ? 0 : misfit(variable, axis);
      if (difference == 0) continue;
      warnings.push_back(fmt::format(
          "{0}: the initial state does not fit the periodic box: it differs by {1:.3g} between {2} = {3:g} "
          "and {2} = {4:g}; "
          "check -domain, or set -bc_{2}",
          user->option().label(), difference, kAxisNames[axis], spec.lower[axis], spec.upper[axis]));
      break;
    }
  }
  return warnings;
}

}  // namespace fvfeec
