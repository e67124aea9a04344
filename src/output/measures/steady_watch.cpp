#include "output/measures/steady_watch.hpp"

#include <algorithm>

namespace fvfeec {
namespace {

constexpr double kQuietStepsNeeded = 10;
/// A range that dies out, as that of a flow which comes to rest, counts as this much of its largest.
constexpr double kLeastShareOfRange = 0.1;

// The names in the memory.
const std::string kQuietSteps = "quiet_steps";
const std::string kHasMoved = "has_moved";
const std::string kRange = "range_";  // the largest so far, by family
const std::string kRate = "rate_";    // of the last step, over the scale
const std::string kHigh = "high_";    // the largest mean rate since the run grew quiet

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

}  // namespace

SteadyWatch::SteadyWatch(const Config& config, const Stepper& stepper, Memory memory)
    : config_(&config),
      stepper_(&stepper),
      changes_(GasLaw(config.gas), stepper.state()),
      memory_(std::move(memory)) {
  // Steps that were not watched are taken to have changed something.
  if (memory_.empty() && stepper.clock().step > 0) memory_[kHasMoved] = 1;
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

bool SteadyWatch::speeds_up(const Change& change, double dt) {
  double& high = memory_[kHigh + change.variable];
  const double rate = change.root_mean_square / dt;
  const bool is_higher = high > 0 && rate > high * (1 + *config_->measures.steady_tol * dt);
  high = std::max(high, rate);
  return is_higher;
}

bool SteadyWatch::may_yet_start(bool is_still) const {
  if (recall(kHasMoved) > 0) return false;
  if (is_driven_in_time(config_->problem)) return true;
  // A small seed first sheds its stable part, in about the time that the flow takes to cross the box.
  const double patience = std::max(100.0, 4.0 * std::ranges::max(config_->grid.cells));
  return !is_still && static_cast<double>(stepper_->clock().step) < patience;
}

void SteadyWatch::observe() {
  const double dt = stepper_->clock().dt;
  const std::vector<Change> changes = changes_.after_step(stepper_->state(), dt);
  const std::vector<double> scales = scales_of(changes);
  std::erase_if(memory_, [](const auto& entry) { return entry.first.starts_with(kRate); });
  double fastest = 0;
  bool is_growing = false;
  for (std::size_t n = 0; n < changes.size(); ++n) {
    const Change& change = changes[n];
    if (!is_watched(change)) continue;
    const bool is_noise = change.most <= change.round_off;
    const double rate = is_noise ? 0 : change.most / dt / scales[n];
    memory_[kRate + change.variable] = rate;
    fastest = std::max(fastest, rate);
    if (!is_noise && speeds_up(change, dt)) is_growing = true;
  }

  const bool moves = fastest > *config_->measures.steady_tol;
  if (moves) memory_[kHasMoved] = 1;
  if (moves || may_yet_start(fastest == 0)) return start_again();
  // The first steps of a run may be too short to show a change above round-off.
  const bool is_too_short = fastest == 0 && stepper_->last_step().limit == StepLimit::ramp;
  memory_[kQuietSteps] = is_growing ? 0 : recall(kQuietSteps) + (is_too_short ? 0 : 1);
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
  return worst;
}

}  // namespace fvfeec
