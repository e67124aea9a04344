#include "time/stepper.hpp"

#include <fmt/format.h>

#include "diagnostics/faults.hpp"
#include "diagnostics/helicity.hpp"
#include "parallel/error.hpp"
#include "parallel/profile.hpp"
#include "terms/convection/scalars.hpp"
#include "terms/diffusion/step_drag.hpp"
#include "terms/stages/numerical_heat.hpp"
#include "time/advice.hpp"
#include "time/floors.hpp"
#include "time/integration.hpp"
#include "time/pace.hpp"
#include "time/product_choice.hpp"
#include "time/step_size.hpp"

namespace fvfeec {
namespace {

State with_ghosts(State state) {
  state.fill_ghosts();
  return state;
}

/// What entered the whole box during the step that led to a state, over its length.
Budget rates_of(const State& state, double dt) {
  const Grid& grid = state.grid();
  std::vector<double> all(state.entered.mass.begin(), state.entered.mass.end());
  all.insert(all.end(), state.entered.energy.begin(), state.entered.energy.end());
  grid.comm().sum_and_max(all, static_cast<int>(all.size()));
  Budget rates;
  for (std::size_t n = 0; n < rates.mass.size(); ++n) {
    rates.mass[n] = all[n] * grid.spec().cell_volume() / dt;
    rates.energy[n] = all[rates.mass.size() + n] * grid.spec().cell_volume() / dt;
  }
  return rates;
}

}  // namespace

class Stepper::Implementation {
 public:
  Implementation(const Gas& gas, const Scheme& scheme, Sources sources, State initial, const Clock& start,
                 const Log& log)
      : state(with_ghosts(std::move(initial))),
        clock(start),
        helicity(state.grid(), log),
        grid_(state.grid()),
        scheme_(scheme),
        log_(log),
        integration_(gas, scheme, std::move(sources), state, start, log),
        fluid_(integration_.fluid()),
        advice_(fluid_, scheme) {
    seen = survey(fluid_, state, integration_.velocity(), scheme_.dt_speed);
    if (is_imex() && clock.step == 0) {
      seen.starting_speed = starting_speed(fluid_.law, state, integration_.velocity(), seen);
      advice_.review_start(state, integration_.velocity(), seen, clock.time,
                           integration_.forcing().acceleration() != nullptr);
    }
    clock.scalar_ranges.merge(scalar_ranges(state));  // those that a checkpoint did not give
  }

  void advance(double t_stop) {
    FVFEEC_PROFILE("Step");
    integration_.begin_step(clock.time, seen);
    const double mhd_rate = crossing_rate(grid_.spec(), seen.mhd_speed);
    const double remaining = t_stop - clock.time;
    Clock next = clock;
    AllowedStep allowed = plan_step(remaining, mhd_rate, next);
    StepReport made;
    int failures = 0;  // that more dissipation may cure
    for (;; ++made.retries) {
      const double dt = landing_dt(scheme_, allowed.dt, remaining);
      if (clock.time + dt == clock.time) {
        fail(fmt::format("the time step has shrunk to {:.3g}{}; {}, and {}", dt,
                         fluid_.heating ? " under " + fluid_.heating.label : "",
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
        return attempt(next, made, allowed, failures);
      } catch (const StepFailure& failure) {
        integration_.find_velocity_of(state);
        // Steps that succeed only by shrinking for ever would never reach the fault.
        constexpr double kLeastCourant = 1e-6;
        const bool tried_all = made.retries >= Integration::kFirstOrderRetry;
        const bool hopeless = made.courant < (tried_all ? 1 : 0.01) * kLeastCourant;
        if (made.retries >= scheme_.max_retries || hopeless) fail(failure.what(), made.retries);
        ++made.retry_causes[static_cast<int>(failure.cause)];
        allowed = {0.5 * dt, StepLimit::retry, allowed.stiff};
        if (is_imex() && (failure.cause == RetryCause::leftover || failure.cause == RetryCause::curvature)) {
          next.pace.dt_retry = allowed.dt;
          if (scheme_.fixed_dt) advice_.note_shortened(clock.time, failure.what());
        } else {
          ++failures;
        }
      }
    }
  }

  std::vector<std::string> take_warnings() { return advice_.take_warnings(); }

  State state;
  Clock clock;
  Survey seen;
  StepReport report;
  Helicity helicity;

 private:
  bool is_imex() const { return scheme_.integrator == Integrator::imex; }

  bool sets_own_pace() const { return is_imex() && !scheme_.fixed_dt; }

  /// The first try at the next step. Also brings the product and the pace of `next` up to date.
  AllowedStep plan_step(double remaining, double mhd_rate, Clock& next) {
    SourceRates sources = integration_.forcing().rates(fluid_.law, mhd_rate);
    if (clock.step == 0) sources.first += 2 * braking_rate(fluid_.drag, state, integration_.velocity());
    const auto allow = [&] { return allowed_step(grid_, fluid_, scheme_, seen, sources, next); };
    if (scheme_.method.cross_product == CrossProduct::automatic) {
      if (const auto news = choose_product(fluid_.law, integration_.given(), state, seen, allow().dt, next))
        log_(*news);
    }
    const AllowedStep allowed = allow();
    const double shortest = scheme_.cfl / mhd_rate;
    const double reach = std::min(allowed.dt, remaining);
    if (!sets_own_pace() || reach <= shortest) return allowed;
    double dt = follow_sides(integration_.given(), seen, clock.time, reach, shortest, next.pace);
    if (integration_.forcing().depends_on_time())
      dt = follow_sources(integration_.forcing(), grid_.spec(), seen, clock.time, dt, shortest, next.pace);
    return dt < reach ? AllowedStep{dt, StepLimit::sources, allowed.stiff} : allowed;
  }

  /// Moves the state and the clock on to `next`, or throws a StepFailure and leaves them as they were.
  void attempt(Clock next, StepReport made, const AllowedStep& allowed, int failures) {
    State result(grid_, state.scalar_names);
    const StageReport stages = integration_.take(next, allowed.stiff, failures, result);
    EdgeField& u = integration_.velocity();
    if (scheme_.rho_floor || scheme_.p_floor) apply_floors(fluid_.law, scheme_, result, u, next);
    const Survey found = survey(fluid_, result, u, scheme_.dt_speed);
    if (!found.physical) {
      throw StepFailure(RetryCause::unphysical,
                        find_fault(fluid_.law, result, u).value_or("a total over the grid is not finite"));
    }

    if (sets_own_pace()) {
      const Taken taken{state, result, seen, found, next.dt, next.dt_allowed};
      follow_growth(taken, stages.leftover, next.pace);
      // Where the flow or the waves limit the step, they are what changes the state.
      next.pace.dt_change = 0;
      const bool heats =
          (allowed.stiff.conduction || fluid_.heating) && found.most_jump < Survey::kWeakestShock;
      if ((made.courant > 1 && allowed.limit > StepLimit::diffusion) || heats)
        follow_change(taken, next.pace);
      if (const Rotation* rotation = integration_.forcing().rotation())
        follow_turning(taken, u, rotation->frequency(), next.pace);
      recover(next.dt_allowed, next.pace);
    } else {
      next.pace = {.resting = next.pace.resting};
    }
    if (is_imex() && scheme_.method.energy == Energy::total && seen.is_smooth_at_low_beta()) {
      const double lost = stages.field_gain - (found.totals.magnetic - seen.totals.magnetic);
      next.numerical_heat += lost / energy_within_currents(fluid_.law, result);
    }

    integration_.finish(next, result);
    made.entered = rates_of(result, next.dt);
    std::swap(state, result);
    seen = found;
    clock = next;
    integration_.count_iterations(made);
    made.leftover = stages.leftover;
    made.mended = stages.mended;
    report = made;
    advice_.review(state, u, seen, clock, stages);
  }

  [[noreturn]] void fail(const std::string& cause, int retries) const {
    throw RunError(fmt::format("step {} at t = {:.9g} failed after {} {}: {}", clock.step + 1, clock.time,
                               retries, retries == 1 ? "retry" : "retries", cause));
  }

  const Grid& grid_;
  Scheme scheme_;
  Log log_;
  Integration integration_;
  const Fluid& fluid_;
  Advice advice_;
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
std::vector<std::string> Stepper::take_warnings() { return self_->take_warnings(); }

double Stepper::helicity() {
  try {
    return self_->helicity.of(self_->state.B, totals().mean_B);
  } catch (const StepFailure& failure) {
    throw RunError(fmt::format("no helicity at t = {:.9g}: {}", clock().time, failure.what()));
  }
}

double Stepper::memory_needed(const GridSpec& spec, const Gas& gas, std::size_t scalars, int ranks,
                              double more) {
  constexpr double kFields = 43;        // two states, a stage, and the terms' own
  constexpr double kSolverValues = 22;  // vectors, and the DMDA's index maps
  constexpr double kPerRank = 50e6;     // the libraries
  const Index3 split = split_ranks(spec, ranks);
  double points = 1;
  double ghosted = 1;
  for (int axis = 0; axis < 3; ++axis) {
    points *= spec.count(axis);
    ghosted *= spec.count(axis) + (axis == 0 || spec.active(axis) ? 2.0 * kGhostWidth * split[axis] : 0);
  }
  const double fields = kFields + more + (spec.any_side(&SideTraits::open) ? 6 : 0) +
                        (gas.resistivity > 0 ? 6 : 0) + 3.0 * static_cast<double>(scalars);
  // Every rank has the tables of the whole grid, and those along x twice.
  const double tables =
      spec.is_mapped() ? 2.0 * Metric::kColumns * (2.0 * spec.cells[0] + spec.cells[1] + spec.cells[2]) : 0;
  return sizeof(double) * (tables * ranks + fields * ghosted + kSolverValues * points) + kPerRank * ranks;
}

}  // namespace fvfeec
