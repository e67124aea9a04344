#pragma once

#include "sides/held_nodes.hpp"
#include "terms/sources/forcing.hpp"
#include "terms/stages/linear_systems.hpp"

namespace fvfeec {

/// The implicit part of a stage.
class Implicit {
 public:
  explicit Implicit(LinearSystems& systems) : systems_(systems) {}

  /// Readies the result of the explicit terms to be a stage's `start`: imposes the boundaries and fills
  /// ghosts.
  void prepare(const HeldGas& held, Conserved& start) const;

  /// Sets `out` and its velocity `u`, which comes in as the first guess. `out` may be `stage.old` if theta
  /// is 1.
  StageReport advance(const Stage& stage, const Forcing& forcing, EdgeField& u, State& out);

 private:
  LinearSystems& systems_;
};

}  // namespace fvfeec
