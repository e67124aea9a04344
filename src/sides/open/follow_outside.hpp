#pragma once

#include "sides/constraints.hpp"
#include "sides/open/outside.hpp"

namespace fvfeec {

// Keeps the state outside the open sides, from step to step. Velocities have their ghosts. All is collective.

/// A step, and the states and velocities at its two ends.
struct OutsideStep {
  const GasLaw& law;
  double resistivity;
  const Constraints& constraints;
  CrossProduct product;
  OpenStep step;
  const State& before;
  const EdgeField& u_before;
  const EdgeField& u_after;
};

/// Moves the memory of `after`, which is that of the step's start, on with the waves that have left.
void follow_outside(const OutsideStep& taken, State& after);

}  // namespace fvfeec
