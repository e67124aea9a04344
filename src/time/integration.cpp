#include "time/integration.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "parallel/error.hpp"
#include "sides/corners.hpp"
#include "sides/open/follow_outside.hpp"
#include "sides/side_start.hpp"
#include "state/derived.hpp"
#include "terms/dissipation/mending.hpp"
#include "terms/dissipation/steep_edges.hpp"
#include "time/rest.hpp"

namespace fvfeec {
namespace {

/// The stages of imex damp what a loose solve leaves; the theta method near 1/2 does not.
double default_rtol(const Scheme& scheme) { return scheme.integrator == Integrator::imex ? 1e-3 : 1e-6; }

/// A stage that does not settle fails its step, unless the user has fixed the rounds, or has fixed the step
/// and the leftover is still small.
double most_leftover(const Scheme& scheme) {
  if (scheme.method.outer_iterations != kAutomaticRounds) return std::numeric_limits<double>::infinity();
  return scheme.fixed_dt ? 0.1 : 0;
}

/// The options refuse the same by name.
Sources checked(const Grid& grid, const Scheme& scheme, const Gas& gas, Sources sources) {
  if (grid.is_mapped() && scheme.integrator != Integrator::imex)
    throw InputError("the theta method needs a uniform Cartesian grid");
  const auto& e = sources.electric_field;
  const bool needs_imex = sources.resistivity || sources.parallel_conductivity ||
                          !sources.diffusivities.empty() || sources.drag || e[0] || e[1] || e[2] ||
                          sources.rotation != Real3{} || sources.stir.power > 0 || sources.heating.of_gas ||
                          gas.isothermal;
  if (needs_imex && scheme.integrator != Integrator::imex)
    throw InputError("the theta method lacks one of these sources or coefficients");
  return sources;
}

/// What a resistive half step changes, kept until the step is accepted.
class ResistiveBackup {
 public:
  explicit ResistiveBackup(State& state)
      : state_(state), B_(state.grid()), energy_(state.grid()), p_(state.grid()) {
    B_.copy_from(state.B);
    energy_.copy_from(state.energy);
    p_.copy_from(state.p);
  }
  ResistiveBackup(const ResistiveBackup&) = delete;
  ResistiveBackup& operator=(const ResistiveBackup&) = delete;
  ~ResistiveBackup() {
    std::swap(state_.B, B_);
    std::swap(state_.energy, energy_);
    std::swap(state_.p, p_);
  }

 private:
  State& state_;
  FaceField B_;
  NodeField energy_;
  NodeField p_;
};

}  // namespace

Integration::Integration(const Gas& gas, const Scheme& scheme, Sources sources, State& state,
                         const Clock& clock, const SpdSolver::Log& log)
    : fluid_(gas, sources, state, clock.time),
      scheme_(scheme),
      log_(log),
      state_(state),
      u_(state.grid()),
      given_(state.grid(), sources.sides, clock.time),
      constraints_(fluid_.resistivity.field() != nullptr ? 1 : fluid_.resistivity.constant(), state.B),
      forcing_(checked(state.grid(), scheme, gas, std::move(sources)), state, clock.time),
      systems_(state.grid(), constraints_, default_rtol(scheme), log),
      implicit_(systems_, fluid_),
      resistive_(state.grid(), fluid_, given_, scheme.method, systems_.face_rows, systems_.resistive),
      time_(clock.time) {
  find_velocity_of(state);
  if (clock.step == 0) impose_given_values(fluid_.law, given_, constraints_, u_, state);
  prepare_side_memory(fluid_.law, constraints_, u_, forcing_.acceleration() != nullptr, state);
}

void Integration::find_velocity_of(const State& state) { find_ghosted_velocity(state, u_); }

void Integration::begin_step(double time, const Survey& seen) {
  time_ = time;
  seen_ = seen;
  constraints_.hold(u_);
  if (state_.grid().spec().any_side(&SideTraits::open)) first_u_.emplace(u_.grid()).copy_from(u_);
  attempted_ = false;
  fluid_.update(state_, time);
  constraints_.set_brakes(state_.B, fluid_.resistivity);
  forcing_.begin_step(time);
  // The norm of a residual that is only the round-off in a field of this size.
  const GridSpec& spec = state_.grid().spec();
  const double cells = spec.cell_count();
  const double round_off = std::numeric_limits<double>::epsilon() / (std::sqrt(cells) * spec.cell_volume());
  const Totals& totals = seen.totals;
  const auto reset = [&](CountedSolver& solver, double integral) {
    solver.iterations = 0;
    solver.negligible = round_off * integral;
  };
  reset(systems_.velocity, std::sqrt(totals.kinetic * totals.mass));
  reset(systems_.acoustic.solver(), 2 * totals.energy);
  reset(systems_.resistive, std::sqrt(totals.magnetic * cells * spec.cell_volume()));
  for (CountedSolver* solver : {&systems_.inner_resistive, &systems_.conduction, &systems_.scalar})
    reset(*solver, 0);
}

void Integration::count_iterations(StepReport& report) {
  report.alfven_iterations = systems_.velocity.iterations;
  report.acoustic_iterations = systems_.acoustic.solver().iterations;
  report.resistive_iterations = systems_.resistive.iterations + systems_.inner_resistive.iterations;
  report.diffusion_iterations = systems_.conduction.iterations + systems_.scalar.iterations;
}

StageReport Integration::take(Clock& next, const Stiff& stiff, int failures, State& result) {
  const bool imex = scheme_.integrator == Integrator::imex;
  Method method = scheme_.method;
  method.cross_product = product_of(next);
  if (std::exchange(attempted_, true)) {
    fluid_.update(state_, time_);
    forcing_.begin_step(time_);
  }
  // No jump is as sharp as an initial one, or as one that has failed a step. A user who sets up the solver
  // gets it.
  const bool always_solves = next.step == 1 || failures > 0 || systems_.velocity.has_options();
  if (imex) implicit_.begin_step(stiff, always_solves, state_, u_, next.dt);
  state_.entered = {};
  given_.move_to(time_);
  result.side_memory = state_.side_memory;
  // After one failure the scheme is kept, with half its slopes. Later retries fall back on first order in
  // time and space.
  const bool first_order = failures >= kFirstOrderRetry;
  if (first_order) {
    const bool automatic = imex && method.outer_iterations == kAutomaticRounds;
    method = {.cross_product = method.cross_product,
              .outer_iterations = automatic ? kAutomaticRounds : 3,
              .picard_p = 1,
              .energy = method.energy};
  }
  const Step step{fluid_,
                  method,
                  imex ? StageKind::coupled : StageKind::in_turn,
                  implicit_,
                  constraints_,
                  given_,
                  first_u_ ? &*first_u_ : nullptr,
                  forcing_,
                  seen_,
                  next.scalar_ranges,
                  time_,
                  next.dt,
                  first_order ? 0 : 1 - 0.5 * failures,
                  most_leftover(scheme_),
                  scheme_.is_refined()};
  StageReport stages =
      imex ? take_coupled(step, failures, next.pace.resting, result) : take_split(step, failures, result);
  if (!next.pace.resting) vent_corners(fluid_.law, constraints_, result);
  if (!result.grid().spec().all_periodic()) find_velocity_of(result);
  if (!imex || next.pace.resting) return stages;
  spread_steep_edges(fluid_.law, {given_, state_}, seen_, constraints_, result, u_);
  const std::optional<StiffHeat>& heat = implicit_.terms()->heat;
  if (!fluid_.law.is_isothermal())
    stages.mended = mend_cold_nodes(fluid_, given_, state_, next.dt, forcing_, heat ? &*heat : nullptr,
                                    constraints_, result, u_);
  implicit_.end_step();
  return stages;
}

CrossProduct Integration::product_of(const Clock& clock) const {
  return scheme_.method.cross_product == CrossProduct::automatic ? clock.product
                                                                 : scheme_.method.cross_product;
}

void Integration::finish(const Clock& next, State& result) {
  std::swap(result.held_B, state_.held_B);
  result.first = state_.first;
  hold_given_field(given_, result);
  if (!first_u_ || next.pace.resting) return;
  follow_outside({fluid_.law,
                  fluid_.resistivity.most(),
                  constraints_,
                  product_of(next),
                  {given_, seen_, next.dt, next.dt},
                  state_,
                  *first_u_,
                  u_},
                 result);
}

// A gas at rest is left as it is, but only once its stages have failed: the seed of an instability may be as
// small as round-off.
StageReport Integration::take_coupled(const Step& step, int failures, bool& resting, State& result) {
  if (!resting || !is_at_rest(step, state_)) {
    resting = false;
    try {
      return integrate(step, failures, result);
    } catch (const StepFailure&) {
      if (!is_at_rest(step, state_)) throw;
    }
    log_(fmt::format("the gas is at rest to round-off from t = {:.6g}, and is left as it is", time_));
  }
  resting = true;
  result.copy_from(state_);
  find_velocity_of(result);
  return {};
}

// The paper's Strang splitting of resistivity.
StageReport Integration::take_split(const Step& step, int failures, State& result) {
  if (!resistive_.is_active()) return integrate(step, failures, result);
  const ResistiveBackup backup(state_);
  resistive_.advance(0.5 * step.dt, u_, state_);
  const StageReport stages = integrate(step, failures, result);
  resistive_.advance(0.5 * step.dt, u_, result);
  constraints_.set_brakes(result.B, fluid_.resistivity);
  constraints_.brake(step.dt, result);
  return stages;
}

StageReport Integration::integrate(const Step& step, int failures, State& result) {
  if (failures >= kFirstOrderRetry) return euler_step(step, state_, u_, result);
  return (step.kind == StageKind::coupled ? imex_step : theta_step)(step, state_, u_, result);
}

}  // namespace fvfeec
