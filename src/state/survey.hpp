#pragma once

#include <cmath>

#include "state/fluid.hpp"
#include "state/method.hpp"
#include "state/state.hpp"
#include "state/totals.hpp"

namespace fvfeec {

/// What one look at the whole state tells, the same on every rank.
struct Survey {
  static constexpr double kWeakestShock = 0.01;  ///< in `most_jump`

  Totals totals;
  // A speed along an axis counts as one that would cross a typical cell as soon.
  Real3 step_speed{};  ///< the largest along each axis, of the kind that sets dt
  Real3 flow_speed{};
  Real3 mhd_speed{};
  Real3 starting_speed{};  ///< of a step that has none before it to grow from
  Real3 front_speed{};     ///< of sharp Alfven fronts, unless shocks set the step
  double front_share = 0;  ///< that speed over the flow's or the Alfven speed, whichever is larger
  Real3 kinetic{};         ///< the integral, for each component of the velocity
  double most_p = 0;
  double most_B2 = 0;      ///< the largest B^2
  double most_sound2 = 0;  ///< the largest squared speeds
  double most_alfven2 = 0;
  double steepest_density = 1;  ///< the largest ratio between neighbours
  double least_fast = 0;        ///< the least fast speed
  double least_wave_rate = 0;   ///< the least rate at which that crosses cells
  double most_jump = 0;         ///< the largest fall of velocity across a cell, over the fast speed
  bool physical = false;        ///< all is finite, and density and pressure are positive

  /// The root mean square over the mass.
  double mean_speed() const { return std::sqrt(2 * totals.kinetic / totals.mass); }
  bool has_strong_shock() const { return most_jump > 2; }
  /// Whether small errors of the field could heat the gas much, with no shock to do so by right.
  bool is_smooth_at_low_beta() const {
    constexpr double kLocalRatio = 20;
    const double internal = totals.energy - totals.kinetic - totals.magnetic;
    return most_jump < kWeakestShock && (totals.magnetic > internal || most_B2 > kLocalRatio * totals.min_p);
  }
};

/// The sum over the axes of speed over the length of a typical cell.
double crossing_rate(const GridSpec& spec, const Real3& speed);

/// Collective.
Survey survey(const Fluid& fluid, const State& state, const EdgeField& u, Speed dt_speed);

/// The flow, Alfvenic or MHD speed along each axis, with two layers of ghosts.
NodeVectorField signal_speed(const GasLaw& law, const State& state, const EdgeField& u, Speed kind);

/// The speed that sets a run's first step: `seen.mhd_speed`, or more where a high pressure borders thin gas.
/// Collective.
Real3 starting_speed(const GasLaw& law, const State& state, const EdgeField& u, const Survey& seen);

/// The pressure that the conserved quantities imply.
NodeField pressure_from_energy(const GasLaw& law, const State& state, const EdgeField& u);

}  // namespace fvfeec
