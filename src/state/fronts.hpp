#pragma once

#include "state/fluid.hpp"
#include "state/state.hpp"

// Finds sharp Alfven fronts, which compress nothing. A step that does not follow one leaves it ringing.
namespace fvfeec {

/// The largest speed of those fronts along each axis. Smooth waves count for little, and so do weak fronts,
/// unless `however_weak`. Collective.
Real3 find_front_speed(const Fluid& fluid, const State& state, const EdgeField& u, bool however_weak);

/// Whether the velocity or the field jumps along field lines, by too little for `find_front_speed` to see
/// for long. Collective.
bool has_weak_front(const Fluid& fluid, const State& state, const EdgeField& u);

}  // namespace fvfeec
