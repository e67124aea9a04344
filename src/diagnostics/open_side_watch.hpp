#pragma once

#include "state/survey.hpp"

namespace fvfeec {

/// Whether a flow carries a stiff field through an open side, and that field varies along the side or nearly
/// reverses across it. Any error in the field outside then drives the gas. Collective.
bool strains_open_side(const State& state, const EdgeField& u, double dt);

}  // namespace fvfeec
