#pragma once

#include "physics/gas.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Also imposes what the walls demand of the velocity. Fills the ghosts.
State make_state(const Gas& gas, Primitive primitive);

}  // namespace fvfeec
