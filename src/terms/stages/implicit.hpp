#pragma once

#include <optional>

#include "sides/held_nodes.hpp"
#include "terms/sources/forcing.hpp"
#include "terms/stages/coupled_stage.hpp"
#include "terms/stages/linear_systems.hpp"
#include "terms/stages/step_terms.hpp"

namespace fvfeec {

/// The implicit part of a stage.
class Implicit {
 public:
  Implicit(LinearSystems& systems, Fluid& fluid) : systems_(systems), fluid_(fluid) {}

  /// Before each attempt at a step of imex, of length dt from `state`, whose velocity is u. With
  /// `always_solves`, no stage is slight.
  void begin_step(const Stiff& stiff, bool always_solves, const State& state, const EdgeField& u, double dt);
  /// Null under the theta method.
  StepTerms* terms() { return terms_ ? &*terms_ : nullptr; }
  void end_step() { terms_.reset(); }

  /// Readies the result of the explicit terms to be a stage's `start`: imposes the boundaries and fills
  /// ghosts.
  void prepare(const HeldGas& held, Conserved& start) const;

  /// Sets `out` and its velocity `u`, which comes in as the first guess. `out` may be `stage.old` if theta
  /// is 1.
  StageReport advance(const Stage& stage, Forcing& forcing, EdgeField& u, State& out);

 private:
  LinearSystems& systems_;
  Fluid& fluid_;
  std::optional<StepTerms> terms_;
  StepSolves solves_;
};

}  // namespace fvfeec
