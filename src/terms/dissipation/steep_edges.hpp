#pragma once

#include "sides/constraints.hpp"
#include "sides/held_nodes.hpp"
#include "state/survey.hpp"

namespace fvfeec {

/// Where dense gas under a high pressure borders far thinner gas, lets a little of it across at once, in flux
/// form. An edge's numerical heat goes to both of its nodes, and would blow away one that has no mass to take
/// it. A contact, whose total pressures balance, stays as sharp as it is. `state` is the result of a step
/// from `before`, whose survey is `seen`. `u` is its velocity, and both keep their ghosts. Collective.
void spread_steep_edges(const GasLaw& law, const HeldGas& held, const Survey& seen,
                        const Constraints& constraints, State& state, EdgeField& u);

}  // namespace fvfeec
