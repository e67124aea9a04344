#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "state/budget.hpp"
#include "state/method.hpp"
#include "state/retry_cause.hpp"
#include "state/scalar_range.hpp"

namespace fvfeec {

/// What the steps so far have told of how long the next may be. A step of zero is no limit.
struct Pace {
  double dt_retry = 0;                   ///< grows back from a step that was too long for its stages
  double dt_change = 0;                  ///< follows the change of the state
  double dt_growth = 0;                  ///< follows a flow that grows
  std::array<double, 3> growth{};        ///< the last step's rate, for each component of the velocity
  std::array<double, 2> source_peaks{};  ///< the largest body force and heating so far
  /// The most that each value on a side has left its first, and the peaks of the other sources.
  std::map<std::string, double> side_peaks{};
  bool resting = false;  ///< the last step left the state as it was
};

/// The numbers that an exact restart needs besides the State.
struct Clock {
  double time = 0;
  std::int64_t step = 0;
  double dt = 0;          ///< of the last step
  double dt_allowed = 0;  ///< the same before it was cut to land on a time; the next grows from this
  double floor_mass = 0;  ///< added by floors since the start
  double floor_energy = 0;
  Pace pace{};
  double numerical_heat = 0;  ///< the logarithm of the factor by which the field's errors have heated the gas
  CrossProduct product = CrossProduct::standard;  ///< what CrossProduct::automatic has turned to
  ScalarRanges scalar_ranges{};                   ///< at the start of the run
};

/// What set the length of a step.
enum class StepLimit {
  flow,
  shock,
  waves,
  diffusion,
  buoyancy,
  heating,
  sources,
  change,
  growth,
  ramp,
  retry,
  dt_max,
  dt,
  output
};

/// As in the progress line and the summary.
constexpr std::array<std::string_view, 14> kStepLimitNames{
    "flow",   "shock",  "waves", "diffusion", "buoyancy", "heating", "sources",
    "change", "growth", "ramp",  "retry",     "dt_max",   "dt",      "output"};

/// What the last step took, failed attempts included.
struct StepReport {
  double courant = 0;  ///< dt over the explicit MHD limit
  int alfven_iterations = 0;
  int acoustic_iterations = 0;
  int resistive_iterations = 0;
  int retries = 0;
  double leftover = 0;  ///< the larger of its stages'
  StepLimit limit = StepLimit::flow;
  std::array<int, kRetryCauseNames.size()> retry_causes{};  ///< by RetryCause
  std::int64_t mended = 0;                                  ///< nodes around which the fluxes were lowered
  Budget entered{};                                         ///< what entered the whole box, over dt
  int diffusion_iterations = 0;                             ///< of conduction and the scalars
};

}  // namespace fvfeec
