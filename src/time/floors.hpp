#pragma once

#include "physics/gas_law.hpp"
#include "state/state.hpp"
#include "time/clock.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

/// Raises density and pressure to the floors that the user asked for, and adds what that cost to the clock.
/// Collective.
void apply_floors(const GasLaw& law, const Scheme& scheme, State& state, EdgeField& u, Clock& clock);

}  // namespace fvfeec
