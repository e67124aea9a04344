#pragma once

#include "sides/constraints.hpp"
#include "sides/open/outside.hpp"

namespace fvfeec {

/// The speed through a side and the velocity along it, the pressure and the field, at one place.
struct SideSample {
  double speed = 0;
  Tangential velocity{};
  Ports state;
  double normal_field = 0;

  SideSample difference(const SideSample& other, double factor) const;
  /// As one speed.
  double size(const LocalWaves& waves) const;
};

/// On a node of the side. The normal velocity and the tangential field are those half a cell inside. Both
/// places are moved `depth` cells further in.
SideSample sample_inside(const State& state, const EdgeField& u, const Side& side, const Index3& at,
                         int depth);

/// Takes from an acceleration on a side `part` of that of the uniform pressure which leaves it no mean.
/// Collective.
void remove_mean(const State& state, double part, SidePlane& rate);

/// What the last step has shown of a side.
struct LastStep {
  const SidePlane& change;  ///< the rate at which the state on it changed, as a speed per time
  bool has_shock = false;
  double follows_waves = 1;  ///< falls to 0 where they cross a good part of the box in a step
};

/// Sets the weights and the drift of a side for the next step. Collective.
void look_ahead(const GasLaw& law, const Constraints& constraints, const EdgeField& u, int side,
                const LastStep& last, State& state);

}  // namespace fvfeec
