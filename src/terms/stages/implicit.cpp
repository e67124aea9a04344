#include "terms/stages/implicit.hpp"

#include "mesh/halo.hpp"
#include "sides/held_nodes.hpp"
#include "terms/stages/split_stage.hpp"

namespace fvfeec {

void Implicit::prepare(const HeldGas& held, Conserved& start) const {
  if (terms_ && !start.grid().spec().any_side(&SideTraits::open)) {
    // A coupled stage takes this field only to the nodes.
    fill_ghosts(kGhostWidth, {start.rho});
    fill_ghosts(1, {{start.m, Beyond::flow}, start.B});
  } else {
    fill_ghosts(kGhostWidth, {start.rho, start.B});
    fill_ghosts(1, {{start.m, Beyond::flow}});
  }
  systems_.constraints.undo_forces(start);
  if (start.grid().spec().any_side(&SideTraits::holds_gas)) {
    held.restore_mass(start);
    fill_ghosts(kGhostWidth, {start.rho});
  }
  systems_.constraints.accelerate(start);
}

void Implicit::begin_step(const Stiff& stiff, bool always_solves, const State& state, const EdgeField& u,
                          double dt) {
  terms_.emplace(fluid_, stiff, state, u, dt, systems_);
  solves_ = {.always = always_solves};
}

StageReport Implicit::advance(const Stage& stage, Forcing& forcing, EdgeField& u, State& out) {
  const Conserved& start = stage.start;
  out.rho.copy_from(start.rho);
  for (std::size_t n = 0; n < start.scalars.size(); ++n) out.scalars[n].copy_from(start.scalars[n]);

  if (stage.given.depends_on_time()) {
    systems_.constraints.pin_velocity(u);
    fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
  }
  StageSides sides(stage);
  StageReport report;
  if (terms_) {
    fluid_.move_to(stage.step_start, stage.time);
    if (terms_->scalars) terms_->scalars->advance(start, stage.dt, out);
    StageSources sources(stage, fluid_, forcing, *terms_, u);
    report = solve_coupled(stage, systems_, solves_, sources, sides, u, out);
  } else {
    const std::optional<EdgeField> pushed = forcing.accelerate(start, stage.dt);
    report = solve_in_turn(stage, systems_, forcing, sides, pushed ? *pushed : start.m, u, out);
  }
  if (sides.are_open()) {
    const double theta = stage.method.theta_p;
    sides.add_mass(Blend(theta, stage.old.p).of(out.p, 1), Blend(theta, stage.old_u).of(u, 1), u, out);
  }
  if (terms_ && terms_->heat && stage.expands) {
    terms_->heat->expansion().add(u, stage.dt, out);
    HeldGas{stage.given, stage.step_start}.restore_mass(out);
    fill_ghosts(kGhostWidth, {out.rho});
    systems_.constraints.update_velocity(out, u);
  }
  forcing.count_heat(stage.dt, out);
  HeldGas{stage.given, stage.step_start}.restore_energy(stage.fluid.law, u, out);
  return report;
}

}  // namespace fvfeec
