#include "terms/stages/stage_sources.hpp"

#include <algorithm>

#include "kernel/loop.hpp"
#include "parallel/error.hpp"
#include "terms/heat/explicit_conduction.hpp"

namespace fvfeec {

StageSources::StageSources(const Stage& stage, Fluid& fluid, Forcing& forcing, StepTerms& terms,
                           const EdgeField& u)
    : stage_(stage),
      fluid_(fluid),
      forcing_(forcing),
      terms_(terms),
      depend_on_state_(fluid.depends_on_state() || forcing.depends_on_state()) {
  if (terms.heat && terms.heat->exchanges()) gas_terms_.exchange = &*terms.heat;
  if (const Rotation* rotation = forcing.rotation())
    coriolis_.emplace(*rotation, stage.start.rho, stage.dt, u);
  derive();
}

void StageSources::push() {
  const Grid& grid = stage_.start.grid();
  pushed_ = forcing_.accelerate(stage_.start, stage_.dt);
  if (!applied_ && !coriolis_) return;
  if (!pushed_) pushed_.emplace(grid).copy_from(stage_.start.m);
  EdgeField& m = *pushed_;
  if (applied_) applied_->add_wall_force(m);
  if (coriolis_) compute(grid, grid.box(1), set(m, m + coriolis_->value()));
}

void StageSources::derive() {
  const Conserved& start = stage_.start;
  const Grid& grid = start.grid();
  if (const EdgeField* e = forcing_.applied_field()) applied_.emplace(stage_, *e);
  push();
  if (terms_.drag) gas_terms_.inertia = &inertia_.emplace(terms_.drag->inertia(start.rho, stage_.dt));
  if (!terms_.viscosity) return;
  NodeField& values = viscosity_.emplace(grid);
  fluid_.viscosity.visit([&](const auto& mu) { compute(grid, grid.box(1), set(values, mu)); });
  gas_terms_.viscosity = &values;
}

void StageSources::add_heat(const NodeField& p, const Heated& out) const {
  forcing_.add_heat(stage_.dt, out.energy);
  if (terms_.heat && terms_.heat->conducts()) {
    add_heat_fluxes(stage_.given, stage_.dt, out);
    return terms_.heat->add_conducted(out.energy, out.entered);
  }
  // Slow flow answers heat by expanding, which shows in the density a stage later. Conduction is stable only
  // if it sees that density.
  add_conduction(fluid_, stage_.given, stage_.start.rho, p, stage_.whole_dt, stage_.dt, out);
}

std::optional<EdgeField> StageSources::other_work(const EdgeField& u, const EdgeField* J) const {
  if (!coriolis_) return applied_ ? std::optional(applied_->work(u, J)) : std::nullopt;
  const Grid& grid = u.grid();
  EdgeField work = applied_ ? applied_->work(u, J) : EdgeField(grid);
  if (!applied_) work.fill(0);
  compute(grid, grid.box(1, 0), set(work, work - u * coriolis_->value()));
  return work;
}

double StageSources::turn_with(const EdgeField& u) {
  if (!coriolis_) return 0;
  const double change = coriolis_->follow(u, inertia());
  push();
  return change;
}

// The first time makes the stage of second order. A stiff coefficient may then swing between two values, as a
// quadratic drag does, so later ones take the mean of all so far.
bool StageSources::follow(State& result, int round) {
  constexpr int kMostTimes = 5;
  constexpr double kTolerance = 3e-3;
  if (!depend_on_state_ || round >= kMostTimes) return false;
  if (result.held_B && stage_.step_start.held_B) result.held_B->copy_from(*stage_.step_start.held_B);
  bool changed = round == 0;
  try {
    changed = fluid_.follow(result, stage_.time, 1.0 / (round + 1), round == 0 ? 0 : kTolerance) || changed;
    if (round == 0) forcing_.follow(result, stage_.time);
    if (round == 0 && terms_.heat) terms_.heat->follow(result);
  } catch (const RunError& error) {
    // A shorter step may not come to this state.
    throw StepFailure(RetryCause::unphysical, error.what());
  }
  if (!changed) return false;
  derive();
  const auto follows = [](const Coefficient& diffusivity) {
    return diffusivity.source().kind() == Source::Kind::of_state;
  };
  if (terms_.scalars && std::ranges::any_of(fluid_.diffusivities, follows))
    terms_.scalars->advance(stage_.start, stage_.dt, result);
  return true;
}

}  // namespace fvfeec
