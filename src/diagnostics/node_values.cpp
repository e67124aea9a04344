#include "diagnostics/node_values.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// Calls `visit(at, weight)` for those of the nodes around a point that this rank owns.
template <class Visit>
void for_each_own_corner(const Grid& grid, const Real3& point, Visit&& visit) {
  const GridSpec& spec = grid.spec();
  const std::array places{locate(spec, 0, point[0]), locate(spec, 1, point[1]), locate(spec, 2, point[2])};
  for_each_index(Box{{0, 0, 0}, {2, 2, 2}}, [&](const Index3& corner) {
    Index3 at{};
    double weight = 1;
    for (int axis = 0; axis < 3; ++axis) {
      at[axis] = (places[axis].node + corner[axis]) % spec.count(axis) - grid.start(axis);
      weight *= corner[axis] == 0 ? 1 - places[axis].fraction : places[axis].fraction;
    }
    if (weight > 0 && grid.box().contains(at)) visit(at, weight);
  });
}

/// How many cells lie below a place, with the part of the one that holds it.
double cells_below(const GridSpec& spec, int axis, double place) {
  if (!spec.is_stretched(axis)) return (place - spec.lower[axis]) / spec.spacing(axis);
  const std::vector<double>& nodes = spec.nodes[axis];
  const auto above = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, place);
  return static_cast<double>(above - nodes.begin() - 1) + (place - above[-1]) / (above[0] - above[-1]);
}

}  // namespace

Statistics statistics_of(const Array& values) {
  const Grid& grid = values.grid();
  constexpr double kNone = -std::numeric_limits<double>::infinity();
  long double sum = 0;  // rates are small differences of these
  double most = kNone;
  double most_negative = kNone;
  for_each_index(values.owned(), [&](const Index3& at) {
    sum += grid.share(at) * values[at];
    most = std::max(most, values[at]);
    most_negative = std::max(most_negative, -values[at]);
  });
  std::array found{static_cast<double>(sum), most_negative, most};
  grid.comm().sum_and_max(found, 1);
  return {found[0] * grid.spec().cell_volume(), found[0] / grid.spec().cell_count(), -found[1], found[2]};
}

std::vector<double> plane_means(const Array& values, int axis) {
  const Grid& grid = values.grid();
  const GridSpec& spec = grid.spec();
  std::vector<double> means(spec.count(axis));
  for_each_index(values.owned(), [&](const Index3& at) {
    means[grid.start(axis) + at[axis]] += grid.share(at) / grid.shares(axis, kNode)[at[axis]] * values[at];
  });
  grid.comm().sum_and_max(means, spec.count(axis));
  for (double& mean : means) mean /= spec.cell_count() / spec.cells[axis];
  return means;
}

Between locate(const GridSpec& spec, int axis, double place) {
  if (!spec.active(axis)) return {0, 0};
  double cells = cells_below(spec, axis, place);
  // A place on a node gives that node's value, whatever the division has rounded.
  if (std::abs(cells - std::round(cells)) <= 1e-14 * spec.cells[axis]) cells = std::round(cells);
  const int node = std::clamp(static_cast<int>(cells), 0, spec.cells[axis]);
  return {node % spec.count(axis), node == spec.cells[axis] ? 0 : cells - node};
}

std::vector<double> values_at_points(const GasLaw& law, const State& state,
                                     const std::vector<Real3>& points) {
  constexpr std::size_t kVariables = 9;
  const NodeVectorField u = node_velocity(state);
  const NodeVectorField B = node_magnetic_field(state);
  const std::size_t each = kVariables + state.scalars.size();
  std::vector<double> values(each * points.size());
  for (std::size_t n = 0; n < points.size(); ++n) {
    for_each_own_corner(state.grid(), points[n], [&](const Index3& at, double weight) {
      double* value = &values[each * n];
      const double rho = state.rho[at];
      const double p = state.p[at];
      for (const double here :
           {rho, p, law.temperature(rho, p), u.x[at], u.y[at], u.z[at], B.x[at], B.y[at], B.z[at]})
        *value++ += weight * here;
      for (const NodeField& scalar : state.scalars) *value++ += weight * (scalar[at] / rho);
    });
  }
  state.grid().comm().sum_and_max(values, static_cast<int>(values.size()));
  return values;
}

}  // namespace fvfeec
