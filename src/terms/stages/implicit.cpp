#include "terms/stages/implicit.hpp"

#include "mesh/halo.hpp"
#include "sides/held_nodes.hpp"
#include "terms/stages/coupled_stage.hpp"
#include "terms/stages/split_stage.hpp"

namespace fvfeec {

void Implicit::prepare(const HeldGas& held, Conserved& start) const {
  fill_ghosts(kGhostWidth, {start.rho, start.B});
  fill_ghosts(1, {{start.m, Beyond::flow}});
  systems_.constraints.undo_forces(start);
  if (start.grid().spec().any_side(&SideTraits::holds_gas)) {
    held.restore_mass(start);
    fill_ghosts(kGhostWidth, {start.rho});
  }
  systems_.constraints.accelerate(start);
}

StageReport Implicit::advance(const Stage& stage, const Forcing& forcing, EdgeField& u, State& out) {
  const Conserved& start = stage.start;
  out.rho.copy_from(start.rho);
  for (std::size_t n = 0; n < start.scalars.size(); ++n) out.scalars[n].copy_from(start.scalars[n]);

  const std::optional<EdgeField> accelerated = forcing.accelerate(start, stage.dt);
  const EdgeField& pushed = accelerated ? *accelerated : start.m;
  if (stage.given.depends_on_time()) {
    systems_.constraints.pin_velocity(u);
    fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
  }
  StageSides sides(stage);
  const StageReport report = (stage.kind == StageKind::in_turn ? solve_in_turn : solve_coupled)(
      stage, systems_, forcing, sides, pushed, u, out);
  if (sides.are_open()) {
    const double theta = stage.method.theta_p;
    sides.add_mass(Blend(theta, stage.old.p).of(out.p, 1), Blend(theta, stage.old_u).of(u, 1), u, out);
  }
  forcing.count_heat(stage.dt, out);
  HeldGas{stage.given, stage.step_start}.restore_energy(stage.fluid.law, u, out);
  return report;
}

}  // namespace fvfeec
