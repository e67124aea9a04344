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

/// Takes from `rate` a value that leaves it no mean over the side, where the gas moves. Collective.
void remove_mean(const EdgeField& u, const SidePlane& weight, SidePlane& rate);

/// Sets the trust, the pace and the drift of a side for the next step. `change` is the rate at which the
/// state on it has changed, as a speed per time. Collective.
void look_ahead(const GasLaw& law, const Constraints& constraints, const EdgeField& u, int side,
                const SidePlane& change, bool has_shock, State& state);

}  // namespace fvfeec
