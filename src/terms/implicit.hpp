#pragma once

#include "terms/acoustic.hpp"
#include "terms/alfvenic.hpp"
#include "terms/forcing.hpp"

namespace fvfeec {

/// The implicit part of a stage: the Alfvenic and acoustic solves in turn, the paper's section 3.6.
class Implicit {
 public:
  Implicit(const Grid& grid, const Gas& gas, const Constraints& constraints, double rtol,
           const SpdSolver::Log& log);

  /// Readies the result of the explicit terms to be a stage's `start`: imposes the boundaries and fills
  /// ghosts.
  void prepare(const State& step_start, Conserved& start) const;

  /// Sets `out` and its velocity `u`, which comes in as the first guess. `out` may be `stage.old` if theta
  /// is 1.
  void advance(const Stage& stage, const Forcing& forcing, EdgeField& u, State& out);

  Alfvenic alfvenic;
  Acoustic acoustic;

 private:
  const Constraints& constraints_;
};

}  // namespace fvfeec
