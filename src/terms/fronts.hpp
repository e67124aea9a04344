#pragma once

#include "physics/gas.hpp"
#include "terms/state.hpp"

namespace fvfeec {

/// The largest speed along each axis of the sharp Alfven fronts, which compress nothing. A step that does not
/// follow one leaves it ringing. Smooth waves and weak fronts count for little. Collective.
Real3 find_front_speed(const Gas& gas, const State& state, const EdgeField& u);

}  // namespace fvfeec
