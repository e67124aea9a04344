#include "solvers/multigrid/multigrid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solvers/multigrid/mapped_graph.hpp"

namespace fvfeec {
namespace {

using multigrid::Layout;

/// Below this ratio of edges to mass, the smoother needs no coarser level.
constexpr double kMild = 0.5;

double spacing(const GridSpec& spec, const Layout& layout, int axis) {
  const multigrid::Line& line = layout.line(axis);
  return line.count() > 1 ? line.mean_gap * spec.length(axis) : std::numeric_limits<double>::infinity();
}

/// A point smoother works only along the axes with the closest points, so the others wait for those.
std::array<bool, 3> axes_to_halve(const GridSpec& spec, const Layout& layout) {
  const Real3 h{spacing(spec, layout, 0), spacing(spec, layout, 1), spacing(spec, layout, 2)};
  const double limit = 1.42 * std::ranges::min(h);
  return {h[0] < limit, h[1] < limit, h[2] < limit};
}

}  // namespace

Multigrid::Coarse::Coarse(const Layout& fine, const std::array<bool, 3>& halve, int dimension)
    : layout(fine, halve),
      transfer(fine, layout),
      memory((5 + dimension) * layout.length() * sizeof(double)) {
  int taken = 0;
  const auto take = [&] { return memory.as<double>() + layout.origin() + taken++ * layout.length(); };
  level.layout = &layout;
  level.dimension = dimension;
  for (double** array : {&level.mass, &level.inverse_diagonal, &level.x, &level.scratch, &rhs})
    *array = take();
  for (int axis = 0; axis < dimension; ++axis) level.weight[axis] = take();
}

Multigrid::Multigrid(const Grid& grid, Stagger stagger) : grid_(grid), layout_(grid, stagger) {
  finest_.layout = &layout_;
  finest_.dimension = grid.spec().dimension();
  for (const Layout* fine = &layout_; curvature(*fine) > 0; fine = &coarse_.back().layout) {
    coarse_.emplace_back(*fine, axes_to_halve(grid.spec(), *fine), finest_.dimension);
  }
}

double Multigrid::curvature(const Layout& layout) const {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) sum += std::pow(spacing(grid_.spec(), layout, axis), -2);
  return sum;
}

void Multigrid::prepare(const DiffusionOperator& matrix, int component) {
  std::optional<DiffusionOperator::Graph> graph = grid_.is_mapped() ? std::nullopt : matrix.stored_graph();
  if (!graph) {
    Written& fields = written_.emplace(Written{NodeField(grid_), EdgeField(grid_)});
    if (grid_.is_mapped()) {
      write_mapped_graph(matrix, fields.mass, fields.weight);
    } else {
      matrix.write_graph(component, fields.mass, fields.weight);
    }
    graph = {&fields.mass, &fields.weight};
  }
  finest_.mass = graph->mass->data();
  finest_.inverse_diagonal = inverse_diagonal_.emplace(grid_).data();
  for (int axis = 0; axis < 3; ++axis) finest_.weight[axis] = (*graph->weight)[axis].data();
  finest_.scale = graph->scale;
  for (Coarse& coarse : coarse_) coarse.level.scale = graph->scale;
  const double stiffness = grid_.comm().max(finest_.prepare()) / curvature(layout_);

  const multigrid::Level* fine = &finest_;
  for (used_ = 0; used_ < coarse_.size() && stiffness * curvature(*fine->layout) > kMild; ++used_) {
    const Coarse& next = coarse_[used_];
    next.transfer.restrict_points(fine->mass, next.level.mass);
    for (int axis = 0; axis < fine->dimension; ++axis) {
      next.transfer.restrict_edges(axis, fine->weight[axis], next.level.weight[axis]);
    }
    next.level.prepare();
    fine = &next.level;
  }
}

void Multigrid::cycle(std::size_t depth, multigrid::View<const double> rhs,
                      multigrid::View<double> solution) const {
  const multigrid::Level& level = depth == 0 ? finest_ : coarse_[depth - 1].level;
  if (depth == used_) return level.solve_roughly(rhs, solution);
  level.smooth_before(rhs);
  const Coarse& next = coarse_[depth];
  next.transfer.restrict_points(level.scratch, next.rhs);
  cycle(depth + 1, {next.rhs, next.layout.strides()}, {next.level.x, next.layout.strides()});
  next.layout.fill_ghosts(next.level.x);
  next.transfer.add_interpolated(next.level.x, level.x);
  level.smooth_after(rhs, solution);
}

void Multigrid::apply(const double* r, double* z) {
  NodeField x(grid_);
  NodeField scratch(grid_);
  finest_.x = x.data();
  finest_.scratch = scratch.data();
  const Index3 size = grid_.box().hi;
  const Strides packed{1, size[0], std::ptrdiff_t{size[0]} * size[1]};
  cycle(0, {r, packed}, {z, packed});
}

}  // namespace fvfeec
