#pragma once

#include "state/method.hpp"
#include "terms/convection/transport.hpp"

namespace fvfeec {

/// Sets `out.B` to `base` after `dt` of the upwind flux of B less the centred one, which the velocity solve
/// carries, and moves the magnetic energy with it if the method's energy holds that. `base` may be `out.B`.
void upwind_field(const Carried& carried, const FaceField& B, double dt, const FaceField& base,
                  const Method& method, Conserved& out);

/// The same, at first order and only where the sides ask for it.
void upwind_entering_field(const EdgeField& u, const FaceField& B, double dt, Conserved& out);

}  // namespace fvfeec
