#pragma once

#include "sides/constraints.hpp"

namespace fvfeec {

/// Applies a viscosity and a resistivity around the nodes where `marks` is 1, which turn the energy of the
/// flow and of the field into heat there. `strength` is the part of the most that one explicit step bears.
/// Leaves `state.p` as it is, and brings its velocity u up to date. Collective.
void diffuse_around(const NodeField& marks, double strength, const Constraints& constraints, State& state,
                    EdgeField& u);

}  // namespace fvfeec
