#include "terms/alfvenic.hpp"

#include "derham/cross_product.hpp"
#include "mesh/halo.hpp"
#include "mesh/reduce.hpp"
#include "parallel/profile.hpp"
#include "terms/alfvenic_operator.hpp"
#include "terms/leaving_field.hpp"

namespace fvfeec {
namespace {

constexpr int kMostPicardIterations = 200;

void find_electric_field(const Stage& stage, const FieldProduct& product, const EdgeField& u, int layers,
                         EdgeField& E) {
  const Grid& grid = u.grid();
  product.electric_field(u, grid.box(grid.sides().empty() ? layers : 2), E);
  add_outflow_compression(stage, u, 1, E);
  impose_electric_field(u, product.field(), stage.step_start.held_B ? &*stage.step_start.held_B : nullptr, E);
  fill_beyond_boundaries(2, {E, Beyond::linear});
}

void close_current(const Stage& stage, const EdgeField& u, const EdgeField& E, EdgeField& J) {
  add_outflow_current(stage, u, E, J);
  clear_closed_sides(J);
  fill_beyond_boundaries(1, J);
}

/// Whether B moved by at most `tolerance` in the last Picard iteration: the paper's S_b(epsilon).
bool has_settled(const FaceField& B, const FaceField& previous, double tolerance) {
  const Grid& grid = B.grid();
  auto norms =
      reduce(grid, grid.box(), sum_of(sum(to_nodes(square(B - previous)))), sum_of(sum(to_nodes(square(B)))));
  grid.comm().sum_and_max(norms, 2);
  return norms[0] <= tolerance * tolerance * norms[1];
}

}  // namespace

Alfvenic::Alfvenic(const Grid& grid, const Constraints& constraints, double rtol, const SpdSolver::Log& log)
    : grid_(grid),
      constraints_(constraints),
      rows_(BoundaryRows::for_edges(grid, constraints)),
      solver_(grid, "alfven", 3, rtol, log) {}

void Alfvenic::advance(const Stage& stage, const EdgeField& pushed, const NodeField& p,
                       const FaceField& B_guess, EdgeField& u, State& out) {
  FVFEEC_PROFILE("Alfvenic");
  const Method& method = stage.method;
  Blend<EdgeField> u_blend(method.theta_b, stage.old_u);
  Blend<FaceField> B_blend(method.theta_b, stage.start.B);
  const FaceField* B_theta = &B_blend.of(B_guess, 3);
  std::optional<FaceField> previous;
  if (method.picard_b_tol > 0) previous.emplace(grid_).copy_from(B_guess);

  for (int iteration = 0;; ++iteration) {
    std::optional<FieldProduct> product(std::in_place, *B_theta, method.cross_product);
    find_residual(stage, *product, pushed, p, u, u_blend.of(u, 2));
    correct_velocity(stage, *product, u);

    // B changes by a curl whatever the solver's tolerance, so div B stays at round-off.
    const EdgeField& u_theta = u_blend.of(u, 2);
    EdgeField E(grid_);
    find_electric_field(stage, *product, u_theta, 1, E);
    product.reset();
    compute(grid_, grid_.box(), set(out.B, stage.start.B - stage.dt * curl(E)));
    fill_ghosts(kGhostWidth, {out.B});
    B_theta = &B_blend.of(out.B, 3);

    if (previous ? has_settled(out.B, *previous, method.picard_b_tol) : iteration == method.picard_b) {
      return apply_force(stage, *B_theta, pushed, u_theta, E, out);
    }
    if (!previous) continue;
    if (iteration == kMostPicardIterations)
      throw StepFailure("the Picard iteration for B did not reach -picard_b_tol");
    previous->copy_from(out.B);
  }
}

void Alfvenic::find_residual(const Stage& stage, const FieldProduct& product, const EdgeField& pushed,
                             const NodeField& p, const EdgeField& u, const EdgeField& u_theta) {
  FVFEEC_PROFILE("AlfvenicResidual");
  const double dt = stage.dt;
  EdgeField E(grid_);
  EdgeField J(grid_);
  find_electric_field(stage, product, u_theta, 2, E);
  compute(grid_, grid_.box(1), set(J, curl(stage.start.B - stage.method.theta_b * dt * curl(E))));
  close_current(stage, u_theta, E, J);
  double* residual = solver_.rhs();
  product.visit([&](const auto& B) {
    compute(grid_, grid_.box(),
            set(packed<EdgeField>(grid_, residual),
                pushed + dt * (cross(J, B) - grad(p)) - to_edges(stage.start.rho) * u));
  });
  rows_.finish_rhs(residual);
}

void Alfvenic::correct_velocity(const Stage& stage, const FieldProduct& product, EdgeField& u) {
  const double* change = solver_.solve_if_needed(
      AlfvenicOperator(stage.start.rho, product, stage.method.theta_b * stage.dt, constraints_, rows_));
  if (change == nullptr) return;
  compute(grid_, grid_.box(), set(u, u + packed<EdgeField>(grid_, change)));
  constraints_.pin_velocity(u);
  fill_ghosts(2, {{u, Beyond::flow}});
}

void Alfvenic::apply_force(const Stage& stage, const FaceField& B_theta, const EdgeField& pushed,
                           const EdgeField& u_theta, EdgeField& E, State& out) const {
  FVFEEC_PROFILE("LorentzForce");
  const Conserved& start = stage.start;
  const double dt = stage.dt;
  EdgeField J(grid_);
  compute(grid_, grid_.box(1), set(J, curl(B_theta)));
  close_current(stage, u_theta, E, J);
  add_outflow_compression(stage, u_theta, -1, E);  // its work is done from outside

  // The force takes the final B, which conserves momentum. E took the guess; the difference does the first
  // part of this work, so that the gas gains exactly what the field loses.
  EdgeField& work = E;
  FieldProduct(B_theta, stage.method.cross_product).visit([&](const auto& B) {
    const auto m = pushed + dt * cross(J, B);
    compute(grid_, grid_.box(1, 0), set(out.m, m),
            set(work, dt * (E + cross(u_theta, B)) * J + u_theta * (m - start.m)));
  });
  for (const auto& [axis, at, velocity, held] : constraints_.pins()) {
    work[axis][at] -= velocity * (out.m[axis][at] - start.m[axis][at]);
  }
  fill_beyond_boundaries(1, work);

  // The last term is -dt (div(E x B) + E . J), by the identity in cross_product.hpp.
  compute(grid_, grid_.box(),
          set(out.energy, start.energy + sum(to_nodes(work)) + dot(B_theta, out.B - start.B)));
}

}  // namespace fvfeec
