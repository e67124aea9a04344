#include "solvers/multigrid/uniform_graph.hpp"

#include <vector>

namespace fvfeec {
namespace {

/// A point of the graph along one axis.
struct Link {
  double share;  ///< zero if its value is given
  double above;  ///< the weight of the edge to the next point
  double held;   ///< the weight of an edge to a given value
};

std::vector<Link> links_along(const Grid& grid, const DiffusionOperator& matrix, int component, int axis,
                              double spread) {
  const Stagger stagger = matrix.stagger(component);
  const double weight = spread * grid.inverse_spacing(axis) * grid.inverse_spacing(axis);
  const int last = grid.spec().count(axis, stagger) - 1;
  std::vector<Link> links;
  for (int n = 0; n < grid.box().hi[axis]; ++n) {
    Link& link = links.emplace_back(Link{grid.shares(axis, stagger)[n], weight, 0});
    if (grid.spec().periodic(axis)) continue;
    const int point = grid.start(axis) + n;
    if (point >= last) link.above = 0;
    for (int end = 0; end < 2; ++end) {
      if (matrix.mirror_sign(component, axis, end) > 0) continue;
      const int depth = end == 0 ? point : last - point;
      if (is_staggered(stagger, axis)) {
        if (depth == 0) link.held += 2 * weight;
      } else {
        if (depth == 0) link.share = 0;
        if (depth == 1) link.held += weight;
        if (depth == end) link.above = 0;
      }
    }
  }
  return links;
}

}  // namespace

void write_uniform_graph(const DiffusionOperator& matrix, int component, double spread, NodeField& mass,
                         EdgeField& weight) {
  const Grid& grid = mass.grid();
  std::array<std::vector<Link>, 3> links;
  for (int axis = 0; axis < 3; ++axis) links[axis] = links_along(grid, matrix, component, axis, spread);
  for_each_index(grid.box(), [&](const Index3& at) {
    const Link& x = links[0][at[0]];
    const Link& y = links[1][at[1]];
    const Link& z = links[2][at[2]];
    const Real3 area{y.share * z.share, z.share * x.share, x.share * y.share};
    const double volume = x.share * area[0];
    mass[at] = volume > 0 ? volume + x.held * area[0] + y.held * area[1] + z.held * area[2] : 1;
    weight.x[at] = x.above * area[0];
    weight.y[at] = y.above * area[1];
    weight.z[at] = z.above * area[2];
  });
}

}  // namespace fvfeec
