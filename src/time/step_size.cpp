#include "time/step_size.hpp"

#include <algorithm>

#include "solvers/tension_survey.hpp"

namespace fvfeec {
namespace {

constexpr double kGrowth = 1.1;
/// A step that solves for diffusion costs nearly twice as much. So diffusion stays explicit while its rate is
/// below this part of the others'. Once one kind is solved for, so is the other, unless it is slight.
constexpr double kMildDiffusion = 0.85;
constexpr double kSlightDiffusion = 0.1;
/// The first step follows what later ones solve for, but only down to this part of the waves' step.
constexpr double kShortestStart = 1e-3;

/// The parabolic parts of the paper's CFL condition.
struct DiffusionRates {
  double viscosity;
  double conduction;
  double scalars = 0;

  DiffusionRates(const Grid& grid, const Fluid& fluid, double min_rho) {
    const double per_area = 0.5 * largest_wave_number_squared(grid);
    viscosity = per_area * 4.0 / 3 * fluid.viscosity.most() / min_rho;
    conduction = per_area * (fluid.conductivity.most() + fluid.parallel_conductivity.most()) /
                 fluid.law.cv() / min_rho;
    for (const Coefficient& diffusivity : fluid.diffusivities)
      scalars = std::max(scalars, per_area * diffusivity.most());
  }
};

/// `room` is the rate that would not shorten the step, and `others` the one that sets it once it has grown.
/// The explicit terms would be of first order in a coefficient that changes, and take none along the field.
Stiff find_stiff(const Fluid& fluid, const DiffusionRates& rates, double room, double others) {
  const bool varies =
      fluid.conductivity.field() != nullptr || !fluid.parallel_conductivity.is_zero() || fluid.heating;
  const Stiff always{fluid.viscosity.source().is_stale(true), fluid.conducts() && varies};
  const double rest = (always.viscosity ? 0 : rates.viscosity) + (always.conduction ? 0 : rates.conduction);
  if (rest <= room || (rest <= kMildDiffusion * others && !always.viscosity && !always.conduction))
    return always;
  const double slight = std::max(0.5 * room, kSlightDiffusion * others);
  return {always.viscosity || rates.viscosity > slight, always.conduction || rates.conduction > slight};
}

}  // namespace

AllowedStep allowed_step(const Grid& grid, const Fluid& fluid, const Scheme& scheme, const Survey& survey,
                         const SourceRates& sources, const Clock& clock) {
  const GridSpec& spec = grid.spec();
  const DiffusionRates rates(grid, fluid, survey.totals.min_rho);
  const bool imex = scheme.integrator == Integrator::imex;
  const auto rate_of = [&](const Real3& speed) { return crossing_rate(spec, speed) + sources.turning; };
  const double flow = rate_of(survey.flow_speed);
  const double cfl = std::min(scheme.cfl, Scheme{}.cfl);
  if (scheme.fixed_dt) {
    const double room = std::max(cfl / *scheme.fixed_dt - flow, kSlightDiffusion * cfl / *scheme.fixed_dt);
    return {*scheme.fixed_dt, StepLimit::dt, imex ? find_stiff(fluid, rates, room, 0) : Stiff{}};
  }

  // A drag slows what buoyancy drives.
  const double buoyancy =
      sources.buoyancy *
      (fluid.drag.least() > 0 ? sources.buoyancy / (sources.buoyancy + fluid.drag.least()) : 1);
  const double of_sources = buoyancy + sources.heating + sources.other;
  const auto with = [&](double diffusion, bool ramps) {
    const auto stable = [&](const Real3& speed, double more) {
      return scheme.cfl / std::max(rate_of(speed) + (diffusion + more + of_sources), 1e-300);
    };
    // The rates add up, and the largest is named.
    const StepLimit beyond_flow = scheme.dt_speed == Speed::automatic ? StepLimit::shock : StepLimit::waves;
    const auto largest = std::max({std::pair{flow, StepLimit::flow},
                                   {rate_of(survey.step_speed) - flow, beyond_flow},
                                   {diffusion, StepLimit::diffusion},
                                   {buoyancy, StepLimit::buoyancy},
                                   {sources.heating, StepLimit::heating},
                                   {sources.other, StepLimit::sources}});
    AllowedStep step{stable(survey.step_speed, 0), largest.second};
    const auto limit_by = [&](double dt, StepLimit limit) {
      if (dt > 0 && dt < step.dt) step = {dt, limit};
    };
    // A gas at rest has no flow speed to go by, so the first step takes that of the waves.
    const double solved =
        std::max(rates.viscosity + rates.conduction - diffusion, 0.0) + rates.scalars + sources.first;
    const double waves =
        std::max(crossing_rate(spec, survey.starting_speed), survey.least_fast / spec.smallest_spacing());
    const double sudden = std::min(solved, waves / kShortestStart);
    if (ramps)
      limit_by(clock.dt_allowed > 0 ? kGrowth * clock.dt_allowed : stable(survey.starting_speed, sudden),
               StepLimit::ramp);
    if (sources.rotation > 0) limit_by(1 / sources.rotation, StepLimit::sources);
    limit_by(scheme.dt_max.value_or(0), StepLimit::dt_max);
    limit_by(clock.pace.dt_change, StepLimit::change);
    limit_by(clock.pace.dt_growth, StepLimit::growth);
    limit_by(clock.pace.dt_retry, StepLimit::retry);
    return step;
  };
  const double room = cfl / with(0, true).dt - rate_of(survey.step_speed) - of_sources;
  const Stiff stiff =
      imex ? find_stiff(fluid, rates, std::max(room, 0.0), scheme.cfl / with(0, false).dt) : Stiff{};
  AllowedStep step =
      with((stiff.viscosity ? 0 : rates.viscosity) + (stiff.conduction ? 0 : rates.conduction), true);
  step.stiff = stiff;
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
