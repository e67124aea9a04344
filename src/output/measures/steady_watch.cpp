#include "output/measures/steady_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fvfeec {
namespace {

constexpr double kQuietStepsNeeded = 10;
/// Ten long steps would carry a run far past its steady state, so each counts as several.
constexpr double kLongStepShare = 0.02;  // of the time so far
constexpr double kLongStepWorth = 4;
/// Noise seldom keeps its direction for so many steps.
constexpr double kStepsOfTrend = 6;
/// A range that dies out, as that of a flow which comes to rest, counts as this much of its largest.
constexpr double kLeastShareOfRange = 0.1;
/// A run that has changed by less is still at its start.
constexpr double kLeastMove = 0.01;
/// A step in which the tolerance allows this relative change shows far slower ones too.
constexpr double kTellingChange = 1e-8;

// The names in the memory.
const std::string kQuietSteps = "quiet_steps";
const std::string kFullSteps = "full_steps";       // those that the ramp did not shorten
const std::string kMoved = "moved";                // the sum of the relative changes that were not quiet
const std::string kFlowMovedAt = "flow_moved_at";  // the last time at which u or B was not quiet
const std::string kTrend = "trend_";               // steps in one direction, with its sign
const std::string kRange = "range_";               // the largest so far, by family
const std::string kRate = "rate_";                 // of the last step, over the scale
const std::string kHigh = "high_";                 // the largest mean rate since the run grew quiet

/// Variables of one family share a range: the components of a vector, and rho, p and T.
std::string family_of(const Change& change) {
  if (change.is_of_gas) return "gas";
  return change.variable.starts_with("scalar_") ? change.variable : change.field;
}

/// Those of the gas have different units, so they share a relative range.
double unit_of(const Change& change) { return change.is_of_gas ? change.magnitude : 1; }

bool is_driven_in_time(const Problem& problem) {
  std::vector<Formula> all{problem.acceleration.begin(), problem.acceleration.end()};
  all.insert(all.end(), problem.electric_field.begin(), problem.electric_field.end());
  all.insert(all.end(), {problem.heating, problem.viscosity, problem.resistivity, problem.conductivity,
                         problem.parallel_conductivity, problem.drag, problem.sound_speed});
  for (const auto& [scalar, formula] : problem.diffusivities) all.push_back(formula);
  for (const auto& [option, formula] : problem.other_sources) all.push_back(formula);
  for (const SideFormulas& side : problem.sides) {
    all.insert(all.end(), {side.temperature, side.heat_flux, side.p, side.rho});
    for (const auto* vector : {&side.velocity, &side.field})
      all.insert(all.end(), vector->begin(), vector->end());
    for (const auto& [name, formula] : side.scalars) all.push_back(formula);
  }
  return std::ranges::any_of(all, &Formula::uses_time);
}

bool is_insulated(const GridSpec& spec) {
  for (const auto& ends : spec.boundary) {
    if (std::ranges::any_of(ends,
                            [](const Boundary& side) { return side.temperature || side.temperature_varies; }))
      return false;
  }
  return !spec.any_side(&SideTraits::open) && !spec.any_side(&SideTraits::holds_gas);
}

}  // namespace

SteadyWatch::SteadyWatch(const Config& config, const Stepper& stepper, Memory memory)
    : config_(&config),
      stepper_(&stepper),
      changes_(GasLaw(config.gas), stepper.state()),
      memory_(std::move(memory)) {
  // Steps that were not watched are taken to have changed something.
  if (memory_.empty() && stepper.clock().step > 0) memory_[kMoved] = 1;
}

double SteadyWatch::recall(const std::string& name) const {
  const auto found = memory_.find(name);
  return found == memory_.end() ? 0 : found->second;
}

std::vector<double> SteadyWatch::scales_of(const std::vector<Change>& changes) {
  std::map<std::string, double> ranges;
  for (const Change& change : changes) {
    double& range = ranges[family_of(change)];
    range = std::max(range, change.range / unit_of(change));
  }
  for (auto& [family, range] : ranges) {
    double& largest = memory_[kRange + family];
    largest = std::max(largest, range);
    range = std::max(range, kLeastShareOfRange * largest);
  }
  std::vector<double> scales;
  for (const Change& change : changes) scales.push_back(ranges[family_of(change)] * unit_of(change));
  return scales;
}

bool SteadyWatch::is_watched(const Change& change) const {
  const std::vector<std::string>& fields = config_->measures.steady_fields;
  return fields.empty() || std::ranges::count(fields, change.field) > 0;
}

bool SteadyWatch::is_noise(const Change& change) {
  double& trend = memory_[kTrend + change.variable];
  trend = trend * change.direction > 0 ? trend + change.direction : change.direction;
  return change.most <= (std::abs(trend) < kStepsOfTrend ? change.noise : change.round_off);
}

bool SteadyWatch::speeds_up(const Change& change, double dt) {
  double& high = memory_[kHigh + change.variable];
  const double rate = change.root_mean_square / dt;
  const bool is_higher = high > 0 && rate > high * (1 + *config_->measures.steady_tol * dt);
  high = std::max(high, rate);
  return is_higher;
}

void SteadyWatch::note_move(const Change& change, double scale) {
  double& moved = memory_[kMoved];
  // Not over the range of the gas, which a tiny seed may be all of.
  if (change.most > change.noise)
    moved += std::min(1.0, change.most / (change.is_of_gas ? change.magnitude : scale));
  if ((change.field == "u" || change.field == "B") && moved >= kLeastMove)
    memory_[kFlowMovedAt] = stepper_->clock().time;
}

bool SteadyWatch::may_yet_start(bool is_still) const {
  if (recall(kMoved) >= kLeastMove) return false;
  if (recall(kMoved) == 0 && is_driven_in_time(config_->problem)) return true;
  // A small seed first sheds its stable part, in about the time that the flow takes to cross the box.
  const double patience = std::max(100.0, 4.0 * std::ranges::max(config_->grid.cells));
  return !is_still && recall(kFullSteps) < patience;
}

void SteadyWatch::warn_if_only_the_gas_changes(std::vector<std::string>& warnings) {
  const double settled = recall(kFlowMovedAt);
  if (has_warned_ || settled == 0 || stepper_->clock().time < 3 * settled || !is_insulated(config_->grid))
    return;
  const Unsteadiness worst = *unsteadiness();
  if (worst.variable != "rho" && worst.variable != "p" && worst.variable != "T") return;
  has_warned_ = true;
  warnings.push_back(fmt::format(
      "-steady_tol: u and B have met it since t = {:.4g}, but {} has not. Gas that friction heats behind "
      "insulating walls never does; -steady_fields u,B leaves the gas out",
      settled, worst.variable));
}

void SteadyWatch::observe(std::vector<std::string>& warnings) {
  const double tolerance = *config_->measures.steady_tol;
  const double dt = stepper_->clock().dt;
  const std::vector<Change> changes = changes_.after_step(stepper_->state(), dt);
  const std::vector<double> scales = scales_of(changes);
  std::erase_if(memory_, [](const auto& entry) { return entry.first.starts_with(kRate); });
  double fastest = 0;
  bool is_growing = false;
  bool is_long = dt >= kLongStepShare * stepper_->clock().time && recall(kMoved) >= kLeastMove;
  for (std::size_t n = 0; n < changes.size(); ++n) {
    const Change& change = changes[n];
    if (!is_watched(change)) continue;
    const double rate = is_noise(change) ? 0 : change.most / dt / scales[n];
    memory_[kRate + change.variable] = rate;
    fastest = std::max(fastest, rate);
    if (rate > 0 && speeds_up(change, dt)) is_growing = true;
    // To tell noise from a trend takes all the steps.
    if (change.most > std::max(change.round_off, tolerance * dt * scales[n])) is_long = false;
    if (rate > tolerance) note_move(change, scales[n]);
  }

  const bool is_ramping = stepper_->last_step().limit == StepLimit::ramp;
  if (!is_ramping) ++memory_[kFullSteps];
  if (fastest > tolerance) warn_if_only_the_gas_changes(warnings);
  if (fastest > tolerance || may_yet_start(fastest == 0)) return start_again();
  // The first steps of a run may be too short to show a change above round-off.
  const bool is_too_short =
      fastest == 0 && is_ramping && recall(kMoved) < kLeastMove && tolerance * dt < kTellingChange;
  memory_[kQuietSteps] = is_growing ? 0
                                    : recall(kQuietSteps) + (is_too_short ? 0
                                                             : is_long    ? kLongStepWorth
                                                                          : 1);
}

void SteadyWatch::start_again() {
  memory_[kQuietSteps] = 0;
  std::erase_if(memory_, [](const auto& entry) { return entry.first.starts_with(kHigh); });
}

bool SteadyWatch::is_steady() const { return recall(kQuietSteps) >= kQuietStepsNeeded; }

std::optional<Unsteadiness> SteadyWatch::unsteadiness() const {
  std::optional<Unsteadiness> worst;
  for (const auto& [name, rate] : memory_) {
    if (name.starts_with(kRate) && (!worst || rate > worst->rate)) worst = {name.substr(kRate.size()), rate};
  }
  if (worst) worst->is_tolerated = worst->rate <= *config_->measures.steady_tol;
  return worst;
}

}  // namespace fvfeec
