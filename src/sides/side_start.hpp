#pragma once

#include "physics/gas_law.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {

// What the sides do to the state that a run starts from. The velocity u has its ghosts. All is collective.

/// Gives the state on the sides the values that they are given, and brings u and the energy up to date.
void impose_given_values(const GasLaw& law, const SideValues& given, Constraints& constraints, EdgeField& u,
                         State& state);

/// Puts the field that `fixed` sides are given into State::held_B, which snapshots show.
void hold_given_field(const SideValues& given, State& state);

/// Leaves State::side_memory with what the sides need and no more, and fills its ghosts.
void prepare_side_memory(const GasLaw& law, const Constraints& constraints, const EdgeField& u,
                         bool has_body_force, State& state);

}  // namespace fvfeec
