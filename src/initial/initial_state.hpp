#pragma once

#include <string>
#include <vector>

#include "options/config.hpp"
#include "state/sources.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// The state at t = 0. Adds to `warnings`, and throws an InputError, alike on every rank. Collective.
State initial_state(const Config& config, const Grid& grid, std::vector<std::string>& warnings);

/// Those of the options. Throws an InputError if one is not finite. Collective.
Sources make_sources(const Config& config, const Grid& grid);

}  // namespace fvfeec
