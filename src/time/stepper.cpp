#include "time/stepper.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "mesh/halo.hpp"
#include "parallel/error.hpp"
#include "parallel/profile.hpp"
#include "terms/derived.hpp"
#include "terms/helicity.hpp"
#include "terms/resistive.hpp"
#include "time/faults.hpp"
#include "time/integrators.hpp"
#include "time/step_size.hpp"

namespace fvfeec {
namespace {

constexpr int kFirstOrderRetry = 2;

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
        grid_(state.grid()),
        gas_(gas),
        scheme_(scheme),
        u_(grid_),
        constraints_(gas, state.B),
        forcing_(grid_, std::move(sources), start.time),
        implicit_(grid_, gas, constraints_, default_rtol(scheme), log),
        resistive_(grid_, gas, scheme.method,
                   scheme.integrator == Integrator::imex ? Resistive::Rule::sdirk2 : Resistive::Rule::theta,
                   0.1 * default_rtol(scheme), log) {
    refresh_velocity(state);
    seen = survey(gas_, state, u_, scheme_.dt_speed);
  }

  void advance(double t_stop) {
    FVFEEC_PROFILE("Step");
    begin_step();
    const double mhd_rate = crossing_rate(grid_.spec(), seen.mhd_speed);
    double allowed =
        allowed_dt(grid_.spec(), gas_, scheme_, seen, forcing_.rate(gas_, state, mhd_rate), clock);
    const double remaining = t_stop - clock.time;
    for (int retries = 0;; ++retries) {
      const double dt = landing_dt(scheme_, allowed, remaining);
      if (clock.time + dt == clock.time) {
        fail(fmt::format("the time step has shrunk to {:.3g}; {}, and {}", dt,
                         describe_lowest("pressure", state.p), describe_lowest("density", state.rho)),
             retries);
      }
      try {
        attempt(dt, retries);
        clock.time = dt == remaining ? t_stop : clock.time + dt;
        ++clock.step;
        clock.dt = dt;
        clock.dt_allowed = allowed;
        report = {dt * mhd_rate, implicit_.alfvenic.solver().iterations,
                  implicit_.acoustic.solver().iterations, resistive_.solver().iterations, retries};
        return;
      } catch (const StepFailure& failure) {
        refresh_velocity(state);
        // Steps that succeed only by shrinking for ever would never reach the fault.
        constexpr double kLeastCourant = 1e-6;
        const bool hopeless = retries >= kFirstOrderRetry && dt * mhd_rate < kLeastCourant;
        if (retries >= scheme_.max_retries || hopeless) fail(failure.what(), retries);
        allowed = 0.5 * dt;
      }
    }
  }

  State state;
  Clock clock;
  Survey seen;
  StepReport report;
  Helicity helicity;

 private:
  void refresh_velocity(const State& of) {
    find_velocity(of, u_);
    fill_ghosts(kGhostWidth, {{u_, Beyond::flow}});
  }

  void begin_step() {
    constraints_.hold(u_);
    forcing_.move_to(clock.time);
    // The norm of a residual that is only the round-off in a field of this size.
    const GridSpec& spec = grid_.spec();
    const double cells = static_cast<double>(spec.cells[0]) * spec.cells[1] * spec.cells[2];
    const double round_off = std::numeric_limits<double>::epsilon() / (std::sqrt(cells) * spec.cell_volume());
    const Totals& totals = seen.totals;
    const auto reset = [&](CountedSolver& solver, double integral) {
      solver.iterations = 0;
      solver.negligible = round_off * integral;
    };
    reset(implicit_.alfvenic.solver(), std::sqrt(totals.kinetic * totals.mass));
    reset(implicit_.acoustic.solver(), 2 * totals.energy);
    reset(resistive_.solver(), std::sqrt(totals.magnetic * cells * spec.cell_volume()));
  }

  /// Replaces the state by the one after `dt`, or throws a StepFailure and leaves it as it was.
  void attempt(double dt, int retries) {
    State next(grid_, state.scalar_names);
    if (resistive_.is_active()) {
      // Strang splitting.
      const ResistiveBackup backup(state);
      resistive_.advance(0.5 * dt, u_, state);
      integrate(dt, retries, next);
      resistive_.advance(0.5 * dt, u_, next);
    } else {
      integrate(dt, retries, next);
    }
    if (!grid_.spec().all_periodic()) {
      if (gas_.resistivity > 0) brake_at_resistive_walls(gas_.resistivity, dt, next);
      refresh_velocity(next);
    }
    Clock with_floors = clock;
    if (scheme_.rho_floor || scheme_.p_floor) apply_floors(gas_, scheme_, next, u_, with_floors);

    const Survey result = survey(gas_, next, u_, scheme_.dt_speed);
    if (!result.physical)
      throw StepFailure(find_fault(gas_, next, u_).value_or("a total over the grid is not finite"));
    std::swap(next.held_B, state.held_B);
    std::swap(state, next);
    seen = result;
    clock = with_floors;
  }

  /// A first retry keeps the scheme and halves its slopes. Later ones fall back on first order in time and
  /// space.
  void integrate(double dt, int retries, State& next) {
    if (retries >= kFirstOrderRetry) {
      const Method robust{
          .cross_product = scheme_.method.cross_product, .outer_iterations = 3, .picard_p = 1};
      return euler_step({gas_, robust, implicit_, forcing_, clock.time, dt, 0}, state, u_, next);
    }
    const Step step{gas_, scheme_.method, implicit_, forcing_, clock.time, dt, retries == 0 ? 1 : 0.5};
    (scheme_.integrator == Integrator::imex ? imex_step : theta_step)(step, state, u_, next);
  }

  [[noreturn]] void fail(const std::string& cause, int retries) const {
    throw RunError(fmt::format("step {} at t = {:.9g} failed after {} {}: {}", clock.step + 1, clock.time,
                               retries, retries == 1 ? "retry" : "retries", cause));
  }

  const Grid& grid_;
  Gas gas_;
  Scheme scheme_;
  EdgeField u_;
  Constraints constraints_;
  Forcing forcing_;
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
