#include "terms/stages/implicit.hpp"

#include "mesh/halo.hpp"
#include "terms/stages/coupled_stage.hpp"
#include "terms/stages/split_stage.hpp"

namespace fvfeec {

void Implicit::prepare(const State& step_start, Conserved& start) const {
  for_each_fixed_node(start.grid(), [&](const Index3& at) {
    start.rho[at] = step_start.rho[at];
    for (std::size_t n = 0; n < start.scalars.size(); ++n) start.scalars[n][at] = step_start.scalars[n][at];
  });
  fill_ghosts(kGhostWidth, {start.rho, start.B});
  fill_ghosts(1, {{start.m, Beyond::flow}});
  systems_.constraints.pin_momentum_with_work(start);
}

StageReport Implicit::advance(const Stage& stage, const Forcing& forcing, EdgeField& u, State& out) {
  const Conserved& start = stage.start;
  out.rho.copy_from(start.rho);
  for (std::size_t n = 0; n < start.scalars.size(); ++n) out.scalars[n].copy_from(start.scalars[n]);

  // The body force is here, beside the pressure gradient, so that the two can balance exactly.
  const std::optional<EdgeField> accelerated = forcing.accelerate(start, stage.dt);
  const EdgeField& pushed = accelerated ? *accelerated : start.m;
  const LeavingSound leaving(stage, systems_.constraints, pushed, u, out.B);
  const StageReport report = (stage.kind == StageKind::in_turn ? solve_in_turn : solve_coupled)(
      stage, systems_, forcing, leaving, pushed, u, out);
  if (out.grid().spec().has(BoundaryKind::outflow))
    leaving.expand(Blend(stage.method.theta_p, stage.old.p).of(out.p, 1), u, out);
  restore_fixed_nodes(stage.gas.gamma, stage.step_start, u, out);
  return report;
}

}  // namespace fvfeec
