#pragma once

#include "derham/complex.hpp"
#include "physics/reconstruction.hpp"
#include "state/stage.hpp"
#include "terms/convection/limiters.hpp"

namespace fvfeec {

/// The enthalpy per volume on the edges. p is centred and the internal energy, that of `carried`, is
/// upwinded: a centred flux runs ahead of a strong shock. A negative guess would make the acoustic system
/// indefinite; the step itself is refused if its pressure ends negative.
FVFEEC_INLINE auto upwind_enthalpy(const Stage& stage, const NodeField& p, const NodeField& carried,
                                   const EdgeField& wind) {
  const auto internal =
      upwind(PositiveLimiter{limiter_for(stage.method.reconstruction)}, carried, stage.slope_weight, wind);
  return to_edges<Weights::linear>(max(p, 0.0)) +
         stage.fluid.law.energy(to_edges(stage.start.rho), max(internal, 0.0));
}

}  // namespace fvfeec
