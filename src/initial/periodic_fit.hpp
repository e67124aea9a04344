#pragma once

#include <string>
#include <vector>

#include "options/config.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// A warning for each periodic axis at whose two ends the formulas give different states. Collective.
std::vector<std::string> periodic_misfits(const Problem& problem, const Primitive& state);

}  // namespace fvfeec
