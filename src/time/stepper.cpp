#include "time/stepper.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "mesh/halo.hpp"
#include "parallel/error.hpp"
#include "parallel/profile.hpp"
#include "terms/derived.hpp"
#include "terms/helicity.hpp"
#include "terms/numerical_heat.hpp"
#include "terms/resistive.hpp"
#include "time/advice.hpp"
#include "time/faults.hpp"
#include "time/integrators.hpp"
#include "time/pace.hpp"
#include "time/product_choice.hpp"
#include "time/rest.hpp"
#include "time/step_size.hpp"

namespace fvfeec {
namespace {

constexpr int kFirstOrderRetry = 2;
/// Under -dt, a stage that does not settle is kept, with a warning, up to this leftover.
constexpr double kMostLeftover = 0.1;

/// The stages of imex damp what a loose solve leaves; the theta method near 1/2 does not.
double default_rtol(const Scheme& scheme) { return scheme.integrator == Integrator::imex ? 1e-3 : 1e-6; }

State with_ghosts(State state) {
  state.fill_ghosts();
  return state;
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

class Stepper::Implementation {
 public:
  Implementation(const Gas& gas, const Scheme& scheme, Sources sources, State initial, const Clock& start,
                 const Log& log)
      : state(with_ghosts(std::move(initial))),
        clock(start),
        helicity(state.grid(), log),
        advice(gas, scheme),
        grid_(state.grid()),
        gas_(gas),
        scheme_(scheme),
        method_(scheme.method),
        log_(log),
        u_(grid_),
        constraints_(gas, state.B),
        forcing_(grid_, std::move(sources), start.time),
        systems_(grid_, gas, constraints_, default_rtol(scheme), log),
        implicit_(systems_),
        resistive_(grid_, gas, scheme.method, systems_.face_rows, systems_.resistive) {
    refresh_velocity(state);
    seen = survey(gas_, state, u_, scheme_.dt_speed);
  }

  void advance(double t_stop) {
    FVFEEC_PROFILE("Step");
    begin_step();
    const double mhd_rate = crossing_rate(grid_.spec(), seen.mhd_speed);
    const double remaining = t_stop - clock.time;
    Clock next = clock;
    AllowedStep allowed = plan_step(remaining, mhd_rate, next);
    StepReport made;
    int failures = 0;  // that more dissipation may cure
    for (;; ++made.retries) {
      const double dt = landing_dt(scheme_, allowed.dt, remaining);
      if (clock.time + dt == clock.time) {
        fail(fmt::format("the time step has shrunk to {:.3g}; {}, and {}", dt,
                         describe_lowest("pressure", state.p), describe_lowest("density", state.rho)),
             made.retries);
      }
      next.time = dt == remaining ? t_stop : clock.time + dt;
      next.step = clock.step + 1;
      next.dt = dt;
      next.dt_allowed = allowed.dt;
      made.courant = dt * mhd_rate;
      made.limit = dt < (1 - 1e-6) * allowed.dt ? StepLimit::output : allowed.limit;
      try {
        return attempt(next, made, allowed.limit, failures);
      } catch (const StepFailure& failure) {
        refresh_velocity(state);
        // Steps that succeed only by shrinking for ever would never reach the fault.
        constexpr double kLeastCourant = 1e-6;
        const bool hopeless = made.retries >= kFirstOrderRetry && made.courant < kLeastCourant;
        if (made.retries >= scheme_.max_retries || hopeless) fail(failure.what(), made.retries);
        ++made.retry_causes[static_cast<int>(failure.cause)];
        allowed = {0.5 * dt, StepLimit::retry};
        if (is_imex() && (failure.cause == RetryCause::leftover || failure.cause == RetryCause::curvature)) {
          next.pace.dt_retry = allowed.dt;
          if (scheme_.fixed_dt) advice.note_shortened(clock.time, failure.what());
        } else {
          ++failures;
        }
      }
    }
  }

  State state;
  Clock clock;
  Survey seen;
  StepReport report;
  Helicity helicity;
  Advice advice;

 private:
  bool is_imex() const { return scheme_.integrator == Integrator::imex; }

  bool sets_own_pace() const { return is_imex() && !scheme_.fixed_dt; }

  /// The first try at the next step. Also brings the product and the pace of `next` up to date.
  AllowedStep plan_step(double remaining, double mhd_rate, Clock& next) {
    const Forcing::Rates sources = forcing_.rates(gas_, state, mhd_rate);
    const auto allow = [&] { return allowed_step(grid_.spec(), gas_, scheme_, seen, sources, next); };
    if (scheme_.method.cross_product == CrossProduct::automatic) {
      if (const auto news = choose_product(gas_.gamma, state, seen, allow().dt, next)) log_(*news);
      method_.cross_product = next.product;
    }
    const AllowedStep allowed = allow();
    const double shortest = scheme_.cfl / mhd_rate;
    const double reach = std::min(allowed.dt, remaining);
    if (!sets_own_pace() || !forcing_.depends_on_time() || reach <= shortest) return allowed;
    const double dt = follow_sources(forcing_, grid_.spec(), seen, clock.time, reach, shortest, next.pace);
    return dt < reach ? AllowedStep{dt, StepLimit::sources} : allowed;
  }

  void refresh_velocity(const State& of) {
    find_velocity(of, u_);
    fill_ghosts(kGhostWidth, {{u_, Beyond::flow}});
  }

  void begin_step() {
    constraints_.hold(u_);
    constraints_.set_brakes(state.B);
    forcing_.move_to(clock.time);
    // The norm of a residual that is only the round-off in a field of this size.
    const GridSpec& spec = grid_.spec();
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
    reset(systems_.inner_resistive, 0);
  }

  /// Moves the state and the clock on to `next`, or throws a StepFailure and leaves them as they were.
  void attempt(Clock next, StepReport made, StepLimit limit, int failures) {
    State result(grid_, state.scalar_names);
    const StageReport stages = is_imex() ? integrate_coupled(next.dt, failures, next.pace, result)
                                         : integrate_split(next.dt, failures, result);
    if (!grid_.spec().all_periodic()) refresh_velocity(result);
    if (scheme_.rho_floor || scheme_.p_floor) apply_floors(gas_, scheme_, result, u_, next);
    const Survey found = survey(gas_, result, u_, scheme_.dt_speed);
    if (!found.physical) {
      throw StepFailure(RetryCause::unphysical,
                        find_fault(gas_, result, u_).value_or("a total over the grid is not finite"));
    }

    if (sets_own_pace()) {
      const Taken taken{state, result, seen, found, next.dt, next.dt_allowed};
      follow_growth(taken, stages.leftover, next.pace);
      // Where the flow or the waves limit the step, they are what changes the state.
      next.pace.dt_change = 0;
      if (made.courant > 1 && limit > StepLimit::diffusion) follow_change(taken, next.pace);
      recover(next.dt_allowed, next.pace);
    } else {
      next.pace = {.resting = next.pace.resting};
    }
    if (is_imex() && scheme_.method.energy == Energy::total && seen.is_smooth_at_low_beta()) {
      const double lost = stages.field_gain - (found.totals.magnetic - seen.totals.magnetic);
      next.numerical_heat += lost / energy_within_currents(gas_.gamma, result);
    }

    std::swap(result.held_B, state.held_B);
    std::swap(state, result);
    seen = found;
    clock = next;
    made.alfven_iterations = systems_.velocity.iterations;
    made.acoustic_iterations = systems_.acoustic.solver().iterations;
    made.resistive_iterations = systems_.resistive.iterations + systems_.inner_resistive.iterations;
    made.leftover = stages.leftover;
    report = made;
    advice.review(state, u_, seen, clock, stages);
  }

  /// A gas at rest is left as it is, but only once its stages have failed: a seed of an instability may be as
  /// small as round-off.
  StageReport integrate_coupled(double dt, int failures, Pace& pace, State& next) {
    const auto rests = [&] {
      return is_at_rest({gas_, method_, StageKind::coupled, implicit_, forcing_, seen, clock.time, dt},
                        constraints_, state);
    };
    if (!pace.resting || !rests()) {
      pace.resting = false;
      try {
        return integrate(dt, failures, next);
      } catch (const StepFailure&) {
        if (!rests()) throw;
      }
      log_(fmt::format("the gas is at rest to round-off from t = {:.6g}, and is left as it is", clock.time));
    }
    pace.resting = true;
    next.copy_from(state);
    refresh_velocity(next);
    return {};
  }

  /// The paper's Strang splitting of resistivity.
  StageReport integrate_split(double dt, int failures, State& next) {
    if (!resistive_.is_active()) return integrate(dt, failures, next);
    const ResistiveBackup backup(state);
    resistive_.advance(0.5 * dt, u_, state);
    const StageReport stages = integrate(dt, failures, next);
    resistive_.advance(0.5 * dt, u_, next);
    constraints_.set_brakes(next.B);
    constraints_.brake(dt, next);
    return stages;
  }

  /// After one failure the scheme is kept, with half its slopes. Later retries fall back on first order in
  /// time and space.
  StageReport integrate(double dt, int failures, State& next) {
    const StageKind kind = is_imex() ? StageKind::coupled : StageKind::in_turn;
    const Method& method = method_;
    const double most_leftover = method.outer_iterations != kAutomaticRounds
                                     ? std::numeric_limits<double>::infinity()
                                 : scheme_.fixed_dt ? kMostLeftover
                                                    : 0;
    if (failures >= kFirstOrderRetry) {
      const Method robust{
          .cross_product = method.cross_product,
          .outer_iterations = is_imex() && method.outer_iterations == kAutomaticRounds ? kAutomaticRounds : 3,
          .picard_p = 1,
          .energy = method.energy};
      return euler_step({gas_, robust, kind, implicit_, forcing_, seen, clock.time, dt, 0, most_leftover},
                        state, u_, next);
    }
    const Step step{
        gas_,         method, kind, implicit_, forcing_, seen, clock.time, dt, failures == 0 ? 1 : 0.5,
        most_leftover};
    return (is_imex() ? imex_step : theta_step)(step, state, u_, next);
  }

  [[noreturn]] void fail(const std::string& cause, int retries) const {
    throw RunError(fmt::format("step {} at t = {:.9g} failed after {} {}: {}", clock.step + 1, clock.time,
                               retries, retries == 1 ? "retry" : "retries", cause));
  }

  const Grid& grid_;
  Gas gas_;
  Scheme scheme_;
  Method method_;  ///< the scheme's, with the product that was chosen
  Log log_;
  EdgeField u_;
  Constraints constraints_;
  Forcing forcing_;
  LinearSystems systems_;
  Implicit implicit_;
  Resistive resistive_;
};

Stepper::Stepper(const Gas& gas, const Scheme& scheme, Sources sources, State state, const Clock& clock,
                 Log log)
    : self_(std::make_unique<Implementation>(
          gas, scheme, std::move(sources), std::move(state), clock,
          log ? std::move(log) : [](const std::string&) {})) {}

Stepper::~Stepper() = default;

void Stepper::advance(double t_stop) { self_->advance(t_stop); }
const State& Stepper::state() const { return self_->state; }
const Clock& Stepper::clock() const { return self_->clock; }
const Totals& Stepper::totals() const { return self_->seen.totals; }
const StepReport& Stepper::last_step() const { return self_->report; }
std::vector<std::string> Stepper::take_warnings() { return self_->advice.take_warnings(); }

double Stepper::helicity() {
  try {
    return self_->helicity.of(self_->state.B, totals().mean_B);
  } catch (const StepFailure& failure) {
    throw RunError(fmt::format("no helicity at t = {:.9g}: {}", clock().time, failure.what()));
  }
}

double Stepper::memory_needed(const GridSpec& spec, const Gas& gas, std::size_t scalars, int ranks) {
  constexpr double kFields = 38;        // two states, a stage, and the terms' own
  constexpr double kSolverValues = 22;  // vectors, and the DMDA's index maps
  constexpr double kPerRank = 50e6;     // the libraries
  const Index3 split = split_ranks(spec, ranks);
  double points = 1;
  double ghosted = 1;
  for (int axis = 0; axis < 3; ++axis) {
    points *= spec.count(axis);
    ghosted *= spec.count(axis) + (axis == 0 || spec.active(axis) ? 2.0 * kGhostWidth * split[axis] : 0);
  }
  const double fields = kFields + (gas.resistivity > 0 ? 5 : 0) + 3.0 * static_cast<double>(scalars);
  return sizeof(double) * (fields * ghosted + kSolverValues * points) + kPerRank * ranks;
}

}  // namespace fvfeec
