#pragma once

#include "physics/gas_law.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {

/// Gives the state's memory what it lacks for the open sides, and fills its ghosts. u has its own.
/// Collective.
void remember_outside(const GasLaw& law, const Constraints& constraints, const EdgeField& u,
                      bool has_body_force, State& state);

}  // namespace fvfeec
