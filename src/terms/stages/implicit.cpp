#include "terms/stages/implicit.hpp"

#include "mesh/halo.hpp"
#include "sides/held_nodes.hpp"
#include "terms/stages/coupled_stage.hpp"
#include "terms/stages/split_stage.hpp"

namespace fvfeec {

void Implicit::prepare(const State& step_start, Conserved& start) const {
  restore_held_nodes(step_start.rho, start.rho);
  for (std::size_t n = 0; n < start.scalars.size(); ++n)
    restore_held_nodes(step_start.scalars[n], start.scalars[n]);
  fill_ghosts(kGhostWidth, {start.rho, start.B});
  fill_ghosts(1, {{start.m, Beyond::flow}});
  systems_.constraints.pin_momentum_with_work(start);
}

StageReport Implicit::advance(const Stage& stage, const Forcing& forcing, EdgeField& u, State& out) {
  const Conserved& start = stage.start;
  out.rho.copy_from(start.rho);
  for (std::size_t n = 0; n < start.scalars.size(); ++n) out.scalars[n].copy_from(start.scalars[n]);

  const std::optional<EdgeField> accelerated = forcing.accelerate(start, stage.dt);
  const EdgeField& pushed = accelerated ? *accelerated : start.m;
  const StageSides sides({stage, systems_.constraints.pins(), pushed, u, out.B});
  const StageReport report = (stage.kind == StageKind::in_turn ? solve_in_turn : solve_coupled)(
      stage, systems_, forcing, sides, pushed, u, out);
  if (sides.exchange_mass()) sides.add_mass(Blend(stage.method.theta_p, stage.old.p).of(out.p, 1), u, out);
  restore_held_pressure(stage.fluid.law, stage.step_start, u, out);
  return report;
}

}  // namespace fvfeec
