#include "terms/implicit.hpp"

#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "physics/energy.hpp"
#include "terms/diffusion.hpp"

namespace fvfeec {
namespace {

/// Gives the nodes of `fixed` sides the energy that their pressure implies.
void restore_fixed_energy(double gamma, const EdgeField& u, State& state) {
  const Grid& grid = state.grid();
  for (const Side& side : grid.sides()) {
    if (side.boundary.kind != BoundaryKind::fixed) continue;
    compute(
        grid, grid.box().plane(side.axis, side.node),
        set(state.energy, state.p / (gamma - 1) + kinetic_energy(state.rho, u) + magnetic_energy(state.B)));
  }
}

}  // namespace

Implicit::Implicit(const Grid& grid, const Gas& gas, const Constraints& constraints, double rtol,
                   const SpdSolver::Log& log)
    : alfvenic(grid, constraints, rtol, log),
      acoustic(grid, gas, constraints, rtol, log),

      constraints_(constraints) {}

void Implicit::prepare(const State& step_start, Conserved& start) const {
  for_each_fixed_node(start.grid(), [&](const Index3& at) {
    start.rho[at] = step_start.rho[at];
    for (std::size_t n = 0; n < start.scalars.size(); ++n) start.scalars[n][at] = step_start.scalars[n][at];
  });
  fill_ghosts(kGhostWidth, {start.rho, start.B});
  fill_ghosts(1, {{start.m, Beyond::flow}});
  constraints_.pin_momentum_with_work(start);
}

void Implicit::advance(const Stage& stage, const Forcing& forcing, EdgeField& u, State& out) {
  const Conserved& start = stage.start;
  out.rho.copy_from(start.rho);
  for (std::size_t n = 0; n < start.scalars.size(); ++n) out.scalars[n].copy_from(start.scalars[n]);

  // The body force is here, beside the pressure gradient, so that the two can balance exactly.
  const std::optional<EdgeField> accelerated = forcing.accelerate(start, stage.dt);
  const EdgeField& pushed = accelerated ? *accelerated : start.m;
  const LeavingSound leaving(stage, constraints_, pushed, u, out.B);
  // Picard iterations are asked for to converge further, so only plain rounds may stop early.
  const Method& method = stage.method;
  alfvenic.solver().begin_stage(method.picard_b == 0 && method.picard_b_tol == 0);
  acoustic.solver().begin_stage(method.picard_p == 0);
  Blend<NodeField> p_blend(method.theta_p, stage.old.p);
  for (int round = 0; round <= method.outer_iterations; ++round) {
    const State& guess = round == 0 ? stage.old : out;
    alfvenic.advance(stage, pushed, p_blend.of(guess.p, 1), guess.B, u, out);
    forcing.add_heat(stage.dt, out.energy);
    // Slow flow answers heat by expanding, which shows in the density a stage later. Conduction is stable
    // only if it sees that density. A second round would unsettle the theta method's single long stage.
    add_conduction(stage.gas, start.rho, stage.prediction != nullptr ? stage.old.p : guess.p, stage.whole_dt,
                   stage.dt, out.energy);
    acoustic.advance(stage, leaving, guess.p, round == method.outer_iterations, u, out);
  }
  if (out.grid().spec().has(BoundaryKind::outflow)) leaving.expand(p_blend.of(out.p, 1), u, out);
  restore_fixed_energy(stage.gas.gamma, u, out);
}

}  // namespace fvfeec
