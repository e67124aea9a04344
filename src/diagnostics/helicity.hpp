#pragma once

#include "sides/boundary_rows.hpp"
#include "terms/implicit_solve.hpp"

namespace fvfeec {

/// The vector potential of the paper's appendix, and the helicity. Periodic grids only. A uniform field has
/// no periodic potential, so both are those of B less its mean.
class Helicity {
 public:
  Helicity(const Grid& grid, const SpdSolver::Log& log);

  /// curl A = B - mean and div A = 0. Collective.
  EdgeField vector_potential(const FaceField& B, const Real3& mean_B);

  /// The integral of A . B, with the average of B that the orthogonal cross product conserves. Collective.
  double of(const FaceField& B, const Real3& mean_B);

 private:
  const Grid& grid_;
  CountedSolver solver_;
};

}  // namespace fvfeec
