#include "solvers/multigrid/mapped_graph.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fvfeec {
namespace {

/// A point along one axis, and the edge above it.
struct Link {
  double point;  ///< its factor in the volume
  double edge;   ///< the same over the edge's squared width, or zero if it leaves the box
  Real3 levers;  ///< the squared inverse lever of each later axis
  bool given;
};

/// From one index below this rank's to one above.
std::vector<Link> links_along(const Grid& grid, const DiffusionOperator& matrix, int axis, bool halved) {
  const GridSpec& spec = grid.spec();
  const Metric& metric = grid.metric();
  const Stagger stagger = matrix.stagger(0);
  const Stagger between = stagger ^ edge(axis);
  const bool staggered = is_staggered(stagger, axis);
  const bool bounded = !spec.periodic(axis);
  const int last = spec.count(axis, stagger) - 1;
  std::vector<Link> links;
  for (int at = -1; at <= grid.box().hi[axis]; ++at) {
    const int place = grid.start(axis) + at;
    const bool on_side = bounded && !staggered && (place == 0 || place == last);
    const int above = at + (staggered ? 1 : 0);
    const double slope = metric.scale(Scale::area, axis, above, between) *
                         metric.scale(Scale::inverse_volume, axis, above, between);
    Link link{(on_side && !halved ? 0.5 : 1) * metric.relative_volume(axis, at, stagger),
              bounded && (place < 0 || place >= last)
                  ? 0
                  : slope * slope * metric.relative_volume(axis, above, between),
              {1, 1, 1},
              (bounded && place > last) || (on_side && matrix.mirror_sign(0, axis, place / last) < 0)};
    for (int later = axis + 1; later < 3; ++later)
      link.levers[later] =
          std::pow(metric.scale(for_component(Scale::inverse_lever_y, later), axis, at, stagger), 2);
    links.push_back(link);
  }
  return links;
}

}  // namespace

void write_mapped_graph(const DiffusionOperator& matrix, NodeField& mass, EdgeField& weight) {
  const Grid& grid = mass.grid();
  const DiffusionOperator::Coefficients given = matrix.coefficients();
  std::array<std::vector<Link>, 3> links;
  for (int axis = 0; axis < 3; ++axis) links[axis] = links_along(grid, matrix, axis, given.halved_on_sides);
  weight.fill(0);
  for_each_index(grid.box(), [&](const Index3& at) {
    const std::array here{&links[0][at[0] + 1], &links[1][at[1] + 1], &links[2][at[2] + 1]};
    double own =
        here[0]->point * here[1]->point * here[2]->point * (given.mass != nullptr ? (*given.mass)[at] : 1);
    for (int a = 0; a < 3 && !here[0]->given && !here[1]->given && !here[2]->given; ++a) {
      if (!grid.spec().active(a)) continue;
      const Link& b = *here[(a + 1) % 3];
      const Link& c = *here[(a + 2) % 3];
      const auto of_edge = [&](int step) {
        const double size = given.factor * here[a][step].edge * b.point * b.levers[a] * c.point * c.levers[a];
        return given.weight != nullptr && size > 0 ? size * (*given.weight)[a][moved(at, a, step)] : size;
      };
      if (here[a][-1].given) own += of_edge(-1);
      (here[a][1].given ? own : weight[a][at]) += of_edge(0);
    }
    mass[at] = own;
  });
}

double largest_distortion(const GridSpec& spec) {
  // The extremes of the ratio of two lengths are products of those along each axis.
  const auto range = [&](int axis, int first, int second) {
    std::pair extremes{std::numeric_limits<double>::infinity(), 0.0};
    for (int cell = 0; cell < spec.cells[axis]; ++cell) {
      const auto length = [&](int of) {
        if (of == axis)
          return (spec.coordinate(axis, cell + 1) - spec.coordinate(axis, cell)) / spec.spacing(axis);
        if (of < axis || !spec.is_angle(of) || (axis > 0 && !spec.active(axis))) return 1.0;
        const double middle = spec.coordinate(axis, cell, kCell);
        return axis == 0 ? 2 * middle / (spec.lower[0] + spec.upper[0]) : std::sin(middle);
      };
      const double ratio = length(first) / length(second);
      extremes = {std::min(extremes.first, ratio), std::max(extremes.second, ratio)};
    }
    return extremes;
  };
  double largest = 1;
  for (int first = 0; first < 3; ++first) {
    const int second = (first + 1) % 3;
    if (!spec.active(first) || !spec.active(second)) continue;
    std::pair product{1.0, 1.0};
    for (int axis = 0; axis < 3; ++axis) {
      if (!spec.active(axis)) continue;
      const auto [least, most] = range(axis, first, second);
      product = {product.first * least, product.second * most};
    }
    largest = std::max({largest, 1 / product.first, product.second});
  }
  return largest;
}

}  // namespace fvfeec
