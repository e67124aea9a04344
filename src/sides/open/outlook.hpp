#pragma once

#include "sides/constraints.hpp"
#include "sides/open/outside.hpp"

namespace fvfeec {

/// Takes from an acceleration on a side `part` of that of the uniform pressure which leaves it no mean.
/// Collective.
void remove_mean(const State& state, double part, SidePlane& rate);

/// What the last step has shown of a side.
struct LastStep {
  const SidePlane& change;   ///< the rate at which the state on it changed, as a speed per time
  double per_depth = 0;      ///< `inverse_depth`, as far as the step outran the waves
  double follows_waves = 1;  ///< falls to 0 where they cross a good part of the box in a step
};

/// Sets the weights and the drift of the side with this number for the next step. Collective.
void look_ahead(const GasLaw& law, const Constraints& constraints, const EdgeField& u, int number,
                const LastStep& last, State& state);

}  // namespace fvfeec
