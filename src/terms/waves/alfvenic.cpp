#include "terms/waves/alfvenic.hpp"

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/side_field.hpp"
#include "terms/waves/alfvenic_operator.hpp"
#include "terms/waves/induction.hpp"

namespace fvfeec {

Alfvenic::Alfvenic(const Constraints& constraints, const BoundaryRows& rows, CountedSolver& solver,
                   StageSides& sides)
    : constraints_(constraints), rows_(rows), solver_(solver), sides_(sides) {}

void Alfvenic::advance(const Stage& stage, const EdgeField& pushed, const NodeField& p,
                       const FaceField& B_guess, EdgeField& u, State& out) {
  FVFEEC_PROFILE("Alfvenic");
  const Method& method = stage.method;
  Blend<EdgeField> u_blend(method.theta_b, stage.old_u);
  Blend<FaceField> B_blend(method.theta_b, stage.start.B);
  const FaceField* B_theta = &B_blend.of(B_guess, 3);
  PicardLoop picard(method, B_guess);

  for (;;) {
    std::optional<FieldProduct> product(std::in_place, *B_theta, method.cross_product);
    find_residual(stage, *product, pushed, p, u, u_blend.of(u, 2));
    correct_velocity(stage, *product, u);

    const EdgeField& u_theta = u_blend.of(u, 2);
    EdgeField E(u.grid());
    find_electric_field(stage, *product, u_theta, 1, E);
    sides_.follow(*product, u_theta);
    product.reset();
    induce(stage, E, kGhostWidth, out.B);
    B_theta = &B_blend.of(out.B, 3);
    if (!picard.ends_with(out.B)) continue;

    const EdgeField J = find_current(sides_, *B_theta, p);
    out.entered = stage.start.entered;
    count_work(stage, pushed, u_theta, E, J, *B_theta, out);
    EdgeField& work = E;
    apply_lorentz_force(stage, FieldProduct(*B_theta, method.cross_product), J, pushed, u_theta, work, out.m);
    return add_work(stage, constraints_, *B_theta, work, out);
  }
}

void Alfvenic::find_residual(const Stage& stage, const FieldProduct& product, const EdgeField& pushed,
                             const NodeField& p, const EdgeField& u, const EdgeField& u_theta) {
  FVFEEC_PROFILE("AlfvenicResidual");
  const Grid& grid = u.grid();
  const double dt = stage.dt;
  EdgeField E(grid);
  EdgeField J(grid);
  find_electric_field(stage, product, u_theta, 2, E);
  sides_.follow(product, u_theta);
  const auto induced = stage.start.B - stage.method.theta_b * dt * curl(E);
  compute<Grids::uniform>(grid, grid.box(1), set(J, curl(induced)));
  if (!grid.sides().empty()) close_induced_current(stage, E, p, J);
  double* residual = solver_.rhs();
  product.visit([&](const auto& B) {
    compute<Grids::uniform>(
        grid, grid.box(),
        set(packed<EdgeField>(grid, residual),
            pushed + dt * (lorentz_force(J, B) - grad(p)) - to_edges(stage.start.rho) * u));
  });
  take_borne_force(product, J, dt, residual);
  rows_.finish_rhs(residual);
}

void Alfvenic::close_induced_current(const Stage& stage, const EdgeField& E, const NodeField& p,
                                     EdgeField& J) const {
  const Grid& grid = J.grid();
  FaceField B(grid);
  for (const Side& side : grid.sides()) {
    compute<Grids::uniform>(grid, grid.box(2, 1).plane(side.axis, side.inner),
                            set(B, stage.start.B - stage.method.theta_b * stage.dt * curl(E)));
  }
  sides_.close_current(B, p, J);
}

void Alfvenic::correct_velocity(const Stage& stage, const FieldProduct& product, EdgeField& u) {
  const double* change = solver_.solve_if_needed(AlfvenicOperator(
      stage.start.rho, product, stage.method.theta_b * stage.dt, constraints_, rows_, &sides_));
  if (change == nullptr) return;
  const Grid& grid = u.grid();
  compute<Grids::uniform>(grid, grid.box(), set(u, u + packed<EdgeField>(grid, change)));
  constraints_.pin_velocity(u);
  fill_ghosts(2, {{u, Beyond::flow}});
}

}  // namespace fvfeec
