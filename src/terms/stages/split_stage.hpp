#pragma once

#include "terms/sources/forcing.hpp"
#include "terms/stages/linear_systems.hpp"

namespace fvfeec {

/// Solves a stage as the paper's section 3.6 does: the Alfvenic and acoustic systems in turn, each with the
/// other's pressure held. `pushed` is the momentum with the body force, and the rest is as for
/// `solve_coupled`.
StageReport solve_in_turn(const Stage& stage, LinearSystems& systems, const Forcing& forcing,
                          StageSides& sides, const EdgeField& pushed, EdgeField& u, State& out);

}  // namespace fvfeec
