#pragma once

#include <string>
#include <vector>

#include "initial/make_sources.hpp"
#include "options/config.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// The state at t = 0. Adds to `warnings`, and throws an InputError, alike on every rank. Collective.
State initial_state(const Config& config, const Grid& grid, std::vector<std::string>& warnings);

}  // namespace fvfeec
