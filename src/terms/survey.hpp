#pragma once

#include "terms/method.hpp"
#include "terms/state.hpp"
#include "terms/totals.hpp"

namespace fvfeec {

/// What one look at the whole state tells, the same on every rank.
struct Survey {
  Totals totals;
  Real3 step_speed{};  ///< the largest along each axis, of the kind that sets dt
  Real3 flow_speed{};
  Real3 mhd_speed{};
  Real3 kinetic{};            ///< the integral, for each component of the velocity
  double most_p = 0;
  double most_B2 = 0;         ///< the largest B^2
  double most_sound2 = 0;     ///< the largest squared speeds
  double most_alfven2 = 0;
  bool physical = false;  ///< all is finite, and density and pressure are positive

  double internal_energy() const { return totals.energy - totals.kinetic - totals.magnetic; }
  bool field_dominates() const { return totals.magnetic > internal_energy(); }
};

/// Collective, with one reduction.
Survey survey(const Gas& gas, const State& state, const EdgeField& u, Speed dt_speed);

/// The flow, Alfvenic or MHD speed along each axis, with two layers of ghosts.
NodeVectorField signal_speed(const Gas& gas, const State& state, const EdgeField& u, Speed kind);

/// The pressure that the conserved quantities imply.
NodeField pressure_from_energy(const Gas& gas, const State& state, const EdgeField& u);

}  // namespace fvfeec
