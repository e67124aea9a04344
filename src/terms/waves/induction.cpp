#include "terms/waves/induction.hpp"

#include "derham/cross_product.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "sides/edges.hpp"
#include "sides/side_field.hpp"
#include "sides/tally.hpp"
#include "terms/implicit_solve.hpp"

namespace fvfeec {

void find_electric_field(const Stage& stage, const FieldProduct& product, const EdgeField& u, int layers,
                         EdgeField& E) {
  const Grid& grid = u.grid();
  product.electric_field(u, grid.box(grid.sides().empty() ? layers : 2), E);
  clear_conducting_sides(E);
  on_sides(grid, &SideCondition::give_electric_field, u, product.field(), stage, E);
  fill_beyond_boundaries(2, {E, Beyond::linear});
}

void induce(const Stage& stage, const EdgeField& E, int layers, FaceField& B) {
  compute(B.grid(), B.grid().box(), set(B, stage.start.B - stage.dt * curl(E)));
  fill_ghosts(layers, {B});
}

EdgeField find_current(const StageSides& sides, const FaceField& B, const NodeField& p) {
  const Grid& grid = B.grid();
  EdgeField J(grid);
  compute(grid, grid.box(1), set(J, curl(B)));
  sides.close_current(B, p, J);
  return J;
}

void apply_lorentz_force(const Stage& stage, const FieldProduct& product, const EdgeField& J,
                         const EdgeField& pushed, EdgeField& m) {
  FVFEEC_PROFILE("LorentzForce");
  product.visit([&](const auto& B) {
    compute(m.grid(), m.grid().box(), set(m, pushed + stage.dt * lorentz_force(J, B)));
  });
  for_each_borne_force(product, J,
                       [&](int axis, const Index3& at, double force) { m[axis][at] -= stage.dt * force; });
}

void apply_lorentz_force(const Stage& stage, const FieldProduct& product, const EdgeField& J,
                         const EdgeField& pushed, const EdgeField& u, EdgeField& work, EdgeField& m) {
  FVFEEC_PROFILE("LorentzForce");
  const Grid& grid = u.grid();
  const double dt = stage.dt;
  const EdgeField& E = work;
  // The force takes the final B, which conserves momentum. E took the guess; the difference does the first
  // part of this work, so that the gas gains exactly what the field loses.
  product.visit([&](const auto& B) {
    const auto forced = pushed + dt * lorentz_force(J, B);
    compute(grid, grid.box(1, 0), set(m, forced),
            set(work, dt * (E + cross(u, B)) * J + u * (forced - stage.start.m)));
  });
  for_each_borne_force(product, J, [&](int axis, const Index3& at, double force) {
    m[axis][at] -= dt * force;
    work[axis][at] -= dt * force * u[axis][at];
  });
}

EdgeField find_free_velocity(const Stage& stage, const FieldProduct& product, const EdgeField& J,
                             const EdgeField& pushed, const NodeField& p, const NodeField& inertia) {
  FVFEEC_PROFILE("LorentzForce");
  const Grid& grid = p.grid();
  EdgeField u(grid);
  product.visit([&](const auto& B) {
    compute(grid, grid.box(),
            set(u, (pushed + stage.dt * (lorentz_force(J, B) - grad(p))) / to_edges(inertia)));
  });
  for_each_borne_force(product, J, [&](int axis, const Index3& at, double force) {
    u[axis][at] -= stage.dt * force / edge_density(inertia, axis, at);
  });
  return u;
}

void count_work(const Stage& stage, const EdgeField& pushed, const EdgeField& u, const EdgeField& E,
                const EdgeField& J, const FaceField& B, Conserved& out) {
  const Grid& grid = B.grid();
  count_poynting_flux(E, J, B, stage.dt, out.entered.energy);
  if (&pushed == &stage.start.m) return;
  out.entered.energy[Budget::kSources] +=
      reduce(grid, grid.box(), integral_of(grid, u * (pushed - stage.start.m)))[0];
}

void add_work(const Stage& stage, const Constraints& constraints, const FaceField& B, EdgeField& work,
              Conserved& out) {
  const Grid& grid = B.grid();
  const Conserved& start = stage.start;
  for (const Pin& pin : constraints.pins()) {
    const double borne = pin.velocity * (out.m[pin.axis][pin.at] - start.m[pin.axis][pin.at]);
    work[pin.axis][pin.at] -= borne;
    if (const double share = grid.share(pin.at, edge(pin.axis)); share > 0)
      out.entered.energy[pin.side] -= share * borne;
  }
  fill_beyond_boundaries(1, work);
  const auto worked = start.energy + sum(to_nodes(work));
  if (stage.method.energy == Energy::gas) {
    return compute(grid, grid.box(), set(out.energy, worked + 0.5 * dot(out.B + start.B, out.B - start.B)));
  }
  // The last term is -dt (div(E x B) + E . J), by the identity in cross_product.hpp.
  compute(grid, grid.box(), set(out.energy, worked + dot(B, out.B - start.B)));
}

PicardLoop::PicardLoop(const Method& method, const FaceField& guess) : method_(method) {
  if (method.picard_b_tol > 0) previous_.emplace(guess.grid()).copy_from(guess);
}

bool PicardLoop::ends_with(const FaceField& B) {
  if (!previous_) return repeats_++ == method_.picard_b;
  const Grid& grid = B.grid();
  auto norms = reduce(grid, grid.box(), sum_of(sum(to_nodes(square(B - *previous_)))),
                      sum_of(sum(to_nodes(square(B)))));
  grid.comm().sum_and_max(norms, 2);
  if (norms[0] <= method_.picard_b_tol * method_.picard_b_tol * norms[1]) return true;
  constexpr int kMostRepeats = 200;
  if (repeats_++ == kMostRepeats)
    throw StepFailure(RetryCause::solver, "the Picard iteration for B did not reach -picard_b_tol");
  previous_->copy_from(B);
  return false;
}

}  // namespace fvfeec
