#pragma once

#include "sides/open/local_waves.hpp"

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

}  // namespace fvfeec
