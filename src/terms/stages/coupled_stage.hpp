#pragma once

#include "terms/sources/forcing.hpp"
#include "terms/stages/linear_systems.hpp"

namespace fvfeec {

/// Solves a stage of the imex scheme by Newton's method on the velocity, with gas, field and resistivity in
/// one operator: see docs/method.md. Sets all of `out` but its density and scalars, and its velocity `u`,
/// which comes in as the first guess. `pushed` is the stage's momentum with the body force.
StageReport solve_coupled(const Stage& stage, LinearSystems& systems, const Forcing& forcing,
                          StageSides& sides, const EdgeField& pushed, EdgeField& u, State& out);

}  // namespace fvfeec
