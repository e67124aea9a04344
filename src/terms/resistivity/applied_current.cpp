#include "terms/resistivity/applied_current.hpp"

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "sides/conducting.hpp"
#include "state/field_product.hpp"

namespace fvfeec {

AppliedCurrent::AppliedCurrent(const Stage& stage, const EdgeField& e) : dt_(stage.dt), e_(e.grid()) {
  const Grid& grid = e.grid();
  e_.copy_from(e);
  clear_conducting_sides(e_);
  if (grid.sides().empty() || stage.fluid.resistivity.is_zero()) return;
  EdgeField J(grid);
  J.fill(0);
  const Coefficient& resistivity = stage.fluid.resistivity;
  for_each_node_of(&SideTraits::impermeable, grid, grid.box(2), [&](const Side& side, const Index3& at) {
    for (const int axis : tangents_of(side.axis)) {
      const double eta = 0.5 * (resistivity.at(at) + resistivity.at(moved(at, axis, 1)));
      if (eta > 0) J[axis][at] = (e[axis][at] - e_[axis][at]) / eta;
    }
  });
  Walls& walls = walls_.emplace(Walls{EdgeField(grid), EdgeField(grid)});
  FieldProduct(stage.step_start.B, stage.method.cross_product).visit([&](const auto& B) {
    compute(grid, grid.box(1), set(walls.heat, e * J), set(walls.force, lorentz_force(J, B)));
  });
}

void AppliedCurrent::subtract_from(EdgeField& E) const {
  const Grid& grid = E.grid();
  compute(grid, grid.box(grid.sides().empty() ? 1 : 2), set(E, E - e_));
}

void AppliedCurrent::add_wall_force(EdgeField& m) const {
  if (walls_) compute(m.grid(), m.grid().box(1), set(m, m + dt_ * walls_->force));
}

EdgeField AppliedCurrent::work(const EdgeField& u, const EdgeField* J) const {
  const Grid& grid = u.grid();
  EdgeField result(grid);
  result.fill(0);
  if (walls_) {
    // Gas that slides along the wall changes its current by u x B / eta.
    compute(grid, grid.box(1, 0), set(result, u * walls_->force));
    EdgeField inside(grid);
    inside.copy_from(result);
    clear_conducting_sides(inside);
    compute(grid, grid.box(1, 0), set(result, dt_ * (walls_->heat - 2 * (result - inside))));
  }
  if (J != nullptr) compute(grid, grid.box(1, 0), set(result, result + dt_ * e_ * *J));
  return result;
}

}  // namespace fvfeec
