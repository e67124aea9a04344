#pragma once

#include "terms/wave_step.hpp"

namespace fvfeec {

/// Where a step follows an Alfven front but not the fast wave, the wave stress cannot correct the front's
/// lag. This stronger viscosity at unresolved jumps keeps it from ringing. Adds it to `out`. Collective.
void add_front_viscosity(const WaveStep& step, Conserved& out);

}  // namespace fvfeec
