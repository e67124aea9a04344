#pragma once

#include "terms/stages/linear_systems.hpp"
#include "terms/stages/stage_sources.hpp"

namespace fvfeec {

/// Of the velocity, in one try at a step.
struct StepSolves {
  bool always = true;  ///< even in a slight stage
  bool any_so_far = false;
};

/// Solves a stage of the imex scheme by Newton's method on the velocity, with gas, field and resistivity in
/// one operator: see docs/method.md. Sets all of `out` but its density and scalars, and its velocity `u`,
/// which comes in as the first guess.
StageReport solve_coupled(const Stage& stage, LinearSystems& systems, StepSolves& solves,
                          StageSources& sources, StageSides& sides, EdgeField& u, State& out);

}  // namespace fvfeec
