#pragma once

#include "physics/gas_law.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {

/// Where two walls meet and both hold the gas, no edge of the node in the corner can move, so its pressure
/// would go its own way. This gives it the pressure of the nodes around it, by gas from the one across the
/// cell. Mass and energy are conserved. Collective.
void vent_corners(const GasLaw& law, const Constraints& constraints, State& state);

}  // namespace fvfeec
