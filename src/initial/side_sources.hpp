#pragma once

#include "mesh/grid.hpp"
#include "options/config.hpp"
#include "state/sources.hpp"

namespace fvfeec {

/// `side` is a `side_number`. Throws an InputError that says where, if a formula cannot be used on the side
/// at t = 0. With a `sound_speed`, a given density gives the pressure too. Collective.
SideSources make_side_sources(const SideFormulas& formulas, const Formula& sound_speed, int side,
                              const Grid& grid);

}  // namespace fvfeec
