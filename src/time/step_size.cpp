#include "time/step_size.hpp"

#include <algorithm>

namespace fvfeec {
namespace {

constexpr double kGrowth = 1.1;

/// The parabolic part of the paper's CFL condition.
double diffusion_rate(const GridSpec& spec, const Fluid& fluid, double min_rho) {
  const double diffusivity =
      (4.0 / 3 * fluid.viscosity.most() + fluid.conductivity.most() / fluid.law.cv()) / min_rho;
  return 2 * diffusivity *
         crossing_rate(spec, {1 / spec.spacing(0), 1 / spec.spacing(1), 1 / spec.spacing(2)});
}

}  // namespace

AllowedStep allowed_step(const GridSpec& spec, const Fluid& fluid, const Scheme& scheme, const Survey& survey,
                         const SourceRates& sources, const Clock& clock) {
  if (scheme.fixed_dt) return {*scheme.fixed_dt, StepLimit::dt};
  const double diffusion = diffusion_rate(spec, fluid, survey.totals.min_rho);
  const auto stable = [&](const Real3& speed) {
    return scheme.cfl / std::max(crossing_rate(spec, speed) +
                                     (diffusion + (sources.buoyancy + sources.heating + sources.other)),
                                 1e-300);
  };
  // The rates add up, and the largest is named.
  const double flow = crossing_rate(spec, survey.flow_speed);
  const StepLimit beyond_flow = scheme.dt_speed == Speed::automatic ? StepLimit::shock : StepLimit::waves;
  const auto largest = std::max({std::pair{flow, StepLimit::flow},
                                 {crossing_rate(spec, survey.step_speed) - flow, beyond_flow},
                                 {diffusion, StepLimit::diffusion},
                                 {sources.buoyancy, StepLimit::buoyancy},
                                 {sources.heating, StepLimit::heating},
                                 {sources.other, StepLimit::sources}});
  AllowedStep step{stable(survey.step_speed), largest.second};
  const auto limit_by = [&](double dt, StepLimit limit) {
    if (dt > 0 && dt < step.dt) step = {dt, limit};
  };
  // A gas at rest has no flow speed to go by, so the first step takes that of the waves.
  limit_by(clock.dt_allowed > 0 ? kGrowth * clock.dt_allowed : stable(survey.starting_speed),
           StepLimit::ramp);
  limit_by(scheme.dt_max.value_or(0), StepLimit::dt_max);
  limit_by(clock.pace.dt_change, StepLimit::change);
  limit_by(clock.pace.dt_growth, StepLimit::growth);
  limit_by(clock.pace.dt_retry, StepLimit::retry);
  return step;
}

double landing_dt(const Scheme& scheme, double allowed, double remaining) {
  constexpr double kRoundOff = 1e-9;  // what a million additions can leave in the time, per step
  if (remaining <= allowed * (1 + kRoundOff)) return remaining;
  // After a sliver of a step the pressure would show the last solve's residual, so share the rest between
  // two.
  return !scheme.fixed_dt && remaining < 1.25 * allowed ? 0.5 * remaining : allowed;
}

}  // namespace fvfeec
