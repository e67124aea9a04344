#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "derham/complex.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "terms/convection/field_upwinding.hpp"
#include "terms/convection/limiters.hpp"
#include "terms/convection/scalars.hpp"
#include "terms/diffusion/viscosity.hpp"
#include "terms/dissipation/shocks.hpp"
#include "terms/dissipation/wave_stress.hpp"
#include "time/integrators.hpp"

namespace fvfeec {
namespace {

double courant_number(const Step& step, const GridSpec& spec) {
  return step.dt * crossing_rate(spec, step.seen.mhd_speed);
}

/// Whether the first stage takes the terms that vanish with the spacing. A step that outruns the fast wave
/// needs them: short sound waves would grow at Courant numbers near 1.5, and a stiff gas, which answers the
/// upwinding at once, would carry its density wrongly.
bool corrects_first_stage(const Step& step, const GridSpec& spec) {
  constexpr double kOutruns = 0.85;
  return step.is_refined || courant_number(step, spec) > kOutruns;
}

/// How much of the wave stress the first stage takes. Above a Courant number of 1 any would be unstable in a
/// flow.
double early_share(const Step& step, const GridSpec& spec) {
  return step.is_refined ? std::clamp((1 - courant_number(step, spec)) / 0.25, 0.0, 1.0) : 0;
}

/// The stages of one step: each adds the explicit terms, and then the implicit ones with theta = 1.
class Stages {
 public:
  Stages(const Step& step, const State& state, EdgeField& u)
      : start(state.grid(), state.scalars.size()),
        step_(step),
        terms_(step.implicit.terms()),
        state_(state),
        u_(u),
        slope_weight_(state.grid()),
        early_(early_share(step, state.grid().spec())) {}

  /// start = the state + part * dt * (the explicit terms at the state). Without `corrections`, it leaves out
  /// those that vanish with the spacing.
  void add_explicit(double part, bool corrections) {
    const double dt = part * step_.dt;
    weigh_slopes(state_, u_);
    const Carried carried = carry(state_.rho, u_);
    transport_scalars(state_, carried, transport_upwind(carried, dt, state_, start), dt, false, start);
    if (corrections) {
      upwind_field(carried, state_.B, dt, state_.B, step_.method, start);
    } else {
      start.B.copy_from(state_.B);
    }
    if (early_ > 0) sharpen_waves(state_, u_, 0, early_ * part);
    // The gas ahead of a strong shock would be cooled.
    if (corrections || step_.seen.has_strong_shock())
      add_shock_viscosity(step_.fluid, state_, u_, step_.dt, dt, start);
    step_.forcing.add_explicit(
        {step_.fluid.law, state_.rho, u_, state_.p, step_.time, step_.dt, state_, state_, 0}, dt, start);
    finish_explicit(u_, part);
  }

  /// start += dt * (the explicit terms in the middle of the step). That lies `reach` times as far from the
  /// state as `first`, whose momentum is lost.
  void add_explicit_midway(State& first, double reach) {
    const Grid& grid = first.grid();
    const double dt = step_.dt;
    const auto midway = [reach](const auto& before, const auto& later)
                            FVFEEC_LAMBDA { return before + reach * (later - before); };
    EdgeField u(grid);
    compute(grid, grid.box(), set(u, midway(state_.m / to_edges(state_.rho), u_)));
    fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
    weigh_slopes(first, u);
    {
      NodeField rho(grid);
      compute(grid, grid.box(kGhostWidth), set(rho, midway(state_.rho, first.rho)));
      const Carried carried = carry(rho, u);
      transport_scalars_bounded(state_, first, reach, carried,
                                transport_upwind(carried, dt, start, start, &state_.rho), dt,
                                step_.scalar_ranges, start);
      FaceField B(grid);
      compute(grid, grid.box(kGhostWidth), set(B, midway(state_.B, first.B)));
      upwind_field(carried, B, dt, start.B, step_.method, start);
      if (step_.forcing.has_terms()) {
        NodeField p(grid);
        add_up(grid.box(), p, {1 - reach, state_.p}, {reach, first.p});
        step_.forcing.add_explicit(
            {step_.fluid.law, rho, u, p, step_.time + 0.5 * dt, dt, state_, first, reach}, dt, start);
      }
    }
    add_shock_viscosity(step_.fluid, first, u, dt, dt, start);
    // The stresses take the most memory.
    { const EdgeField spent = std::move(first.m); }
    // The second stage passes on only g of a change in the velocity, and not a half. If the first has not
    // done the rest, a force from the middle of the step would come late, and let short waves grow.
    sharpen_waves(first, u, reach + (1 - early_) * (reach - 1), 1);
    first.m = EdgeField(grid);
    if (terms_->heat) terms_->heat->expansion().add(u, -dt, start);
    finish_explicit(u, 1);
  }

  /// Under Energy::gas, the integrator must not weigh the magnetic energy. It sees that of the step's start
  /// in every stage, so this adds `sign` times what a stage's own differs by.
  void add_magnetic_gain(double sign, Conserved& stage) const {
    if (step_.method.energy == Energy::total) return;
    const Grid& grid = stage.grid();
    compute(grid, grid.box(),
            set(stage.energy, stage.energy + 0.5 * sign * dot(stage.B + state_.B, stage.B - state_.B)));
  }

  /// out = start + part * dt * (the implicit terms at `out`), which lies `reached` of the way through the
  /// step.
  StageReport add_implicit(const State& guess, double part, double reached, State& out) {
    step_.forcing.move_to(step_.time + reached * step_.dt);
    const Stage stage{step_.fluid,
                      step_.method,
                      part * step_.dt,
                      step_.dt,
                      state_,
                      start,
                      guess,
                      u_,
                      slope_weight_,
                      nullptr,
                      step_.given,
                      reached * step_.dt,
                      step_.first_u,
                      step_.seen,
                      step_.kind,
                      step_.time + reached * step_.dt,
                      terms_ != nullptr && terms_->expands()};
    const StageReport report = step_.implicit.advance(stage, step_.forcing, u_, out);
    if (!report.settled && report.leftover > step_.most_leftover) {
      throw StepFailure(RetryCause::leftover, fmt::format("the leftover stayed at {:.2g}", report.leftover));
    }
    return report;
  }

  Conserved start;

 private:
  void weigh_slopes(const State& from, const EdgeField& u) {
    constexpr double kOfExpansion = 0.25;
    find_slope_weight(step_.fluid.law, from, u, step_.most_slope, kOfExpansion, slope_weight_);
  }

  void sharpen_waves(const State& first, const EdgeField& u, double reach, double part) {
    const WaveStep waves{step_.fluid,
                         step_.method.cross_product,
                         step_.constraints,
                         step_.forcing,
                         step_.seen,
                         state_,
                         first,
                         u,
                         slope_weight_,
                         step_.dt,
                         reach,
                         part};
    add_wave_stress(waves, start);
  }

  Carried carry(const NodeField& rho, const EdgeField& u) const {
    return {rho, u, slope_weight_, limiter_for(step_.method.reconstruction)};
  }

  void finish_explicit(const EdgeField& u, double part) {
    if (terms_ == nullptr || !terms_->viscosity)
      add_viscosity(step_.fluid.viscosity, u, part * step_.dt, start);
    step_.prepare(state_, u, part, start);
    add_magnetic_gain(1, start);
  }

  const Step& step_;
  const StepTerms* terms_;  ///< null in a retry of the theta method
  const State& state_;
  EdgeField& u_;
  NodeField slope_weight_;
  double early_;
};

/// start = state + times * (first - start).
void repeat_implicit(const Conserved& state, double times, const Conserved& first, Conserved& start) {
  FVFEEC_PROFILE("StageSum");
  const Grid& grid = state.grid();
  const auto repeat = [&](const auto& base, const auto& solved, auto& given) {
    compute(grid, grid.box(), set(given, base + times * (solved - given)));
  };
  repeat(state.energy, first.energy, start.energy);
  // Only open sides and stiff heat change the density in an implicit stage.
  repeat(state.rho, first.rho, start.rho);
  for (std::size_t n = 0; n < state.scalars.size(); ++n)
    repeat(state.scalars[n], first.scalars[n], start.scalars[n]);
  repeat(state.m, first.m, start.m);
  repeat(state.B, first.B, start.B);
  for (const auto amounts : {&Budget::mass, &Budget::energy}) {
    for (std::size_t n = 0; n <= Budget::kSources; ++n) {
      double& given = (start.entered.*amounts)[n];
      given = (state.entered.*amounts)[n] + times * ((first.entered.*amounts)[n] - given);
    }
  }
}

}  // namespace

StageReport imex_step(const Step& step, const State& state, EdgeField& u, State& next) {
  const double g = 1 - std::sqrt(0.5);
  Stages stages(step, state, u);
  stages.add_explicit(g, corrects_first_stage(step, state.grid().spec()));
  const StageReport first = stages.add_implicit(state, g, g, next);
  stages.add_magnetic_gain(-1, stages.start);
  stages.add_magnetic_gain(-1, next);

  // The pair weighs the explicit terms of the state by 1 - 1/(2g), which is negative, and those of the first
  // stage by 1/(2g). Weighing the states so is the same for linear terms, and leaves one flux that bounds can
  // be put on.
  repeat_implicit(state, (1 - g) / g, next, stages.start);
  step.implicit.terms()->repeat((1 - g) / g, g * step.dt, next, u, stages.start);
  stages.add_explicit_midway(next, 0.5 / g);
  const StageReport second = stages.add_implicit(next, g, 1, next);
  return {.leftover = std::max(first.leftover, second.leftover),
          .settled = first.settled && second.settled,
          .field_gain = (1 - g) / g * first.field_gain + second.field_gain};
}

StageReport euler_step(const Step& step, const State& state, EdgeField& u, State& next) {
  Stages stages(step, state, u);
  stages.add_explicit(1, true);
  return stages.add_implicit(state, 1, 1, next);
}

}  // namespace fvfeec
