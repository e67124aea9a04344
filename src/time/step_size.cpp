#include "time/step_size.hpp"

#include <algorithm>

namespace fvfeec {
namespace {

constexpr double kGrowth = 1.1;

/// The parabolic part of the paper's CFL condition.
double diffusion_rate(const GridSpec& spec, const Gas& gas, double min_rho) {
  const double diffusivity = (4.0 / 3 * gas.viscosity + gas.conductivity / gas.cv) / min_rho;
  return 2 * diffusivity *
         crossing_rate(spec, {1 / spec.spacing(0), 1 / spec.spacing(1), 1 / spec.spacing(2)});
}

}  // namespace

double crossing_rate(const GridSpec& spec, const Real3& speed) {
  double rate = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis)) rate += speed[axis] / spec.spacing(axis);
  }
  return rate;
}

double allowed_dt(const GridSpec& spec, const Gas& gas, const Scheme& scheme, const Survey& survey,
                  double source_rate, const Clock& clock) {
  if (scheme.fixed_dt) return *scheme.fixed_dt;
  const double other_rates = diffusion_rate(spec, gas, survey.totals.min_rho) + source_rate;
  const auto stable = [&](const Real3& speed) {
    return scheme.cfl / std::max(crossing_rate(spec, speed) + other_rates, 1e-300);
  };
  // A gas at rest has no flow speed to go by, so the first step takes the full MHD speed.
  const double dt = std::min(stable(survey.step_speed),
                             clock.dt_allowed > 0 ? kGrowth * clock.dt_allowed : stable(survey.mhd_speed));
  return std::min(dt, scheme.dt_max.value_or(dt));
}

double landing_dt(const Scheme& scheme, double allowed, double remaining) {
  constexpr double kRoundOff = 1e-9;  // what a million additions can leave in the time, per step
  if (remaining <= allowed * (1 + kRoundOff)) return remaining;
  // After a sliver of a step the pressure would show the last solve's residual, so share the rest between
  // two.
  return !scheme.fixed_dt && remaining < 1.25 * allowed ? 0.5 * remaining : allowed;
}

}  // namespace fvfeec
