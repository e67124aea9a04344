#pragma once

#include "terms/dissipation/wave_step.hpp"

namespace fvfeec {

/// Where the fast wave outruns an Alfven front, the wave stress cannot correct the front's lag. This stronger
/// viscosity at unresolved jumps keeps it from ringing. Adds it to `out`. Collective.
void add_front_viscosity(const WaveStep& step, Conserved& out);

}  // namespace fvfeec
