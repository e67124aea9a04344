#pragma once

#include "options/config.hpp"
#include "state/sources.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Those of the options. Throws an InputError if a function of place and time is not finite at t = 0, or has
/// the wrong sign. Collective.
Sources make_sources(const Config& config, const Grid& grid);

/// The same check for the functions of the state, on the one that a run starts from. Fills its ghosts.
/// Collective.
void check_sources(const Sources& sources, State& state, double time);

}  // namespace fvfeec
