#pragma once

#include <cstdint>

#include "sides/constraints.hpp"
#include "terms/sources/forcing.hpp"

namespace fvfeec {

class StiffHeat;

/// Finds the nodes that a step of `dt` from `before` has left colder than any neighbour was, by more than
/// expansion and cooling explain. Around those alone it adds the diffusion of a first-order scheme, in flux
/// form. Returns their number. `u` is the velocity of `state`, and both keep their ghosts. `heat` may be
/// null. Collective.
std::int64_t mend_cold_nodes(const Fluid& fluid, const SideValues& given, const State& before, double dt,
                             const Forcing& forcing, const StiffHeat* heat, const Constraints& constraints,
                             State& state, EdgeField& u);

}  // namespace fvfeec
