#pragma once

#include "state/survey.hpp"

namespace fvfeec {

/// Whether a flow carries a stiff field that varies along an open side through it. What the field outside
/// would be is then unknown, and any error in it drives the gas. Collective.
bool strains_open_side(const State& state, const EdgeField& u, double dt);

}  // namespace fvfeec
