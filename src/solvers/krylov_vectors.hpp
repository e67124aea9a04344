#pragma once

#include <petscvec.h>

#include "parallel/handle.hpp"
#include "solvers/workspace.hpp"

namespace fvfeec {

/// The vectors of one solver: ordinary ones of PETSc's, whose entries lie in the workspace.
class KrylovVectors {
 public:
  /// With `lends_work`, KSPCG's three work vectors lie there too, and the first takes the place of the
  /// right-hand side, which KSPCG reads only to copy it.
  KrylovVectors(const Grid& grid, int components, Workspace& workspace, bool lends_work);
  KrylovVectors(const KrylovVectors&) = delete;
  KrylovVectors& operator=(const KrylovVectors&) = delete;
  ~KrylovVectors() = default;

  Vec rhs() const { return rhs_; }
  Vec solution() const { return solution_; }

  /// Before each solve, since the entries have changed behind PETSc's back, and it remembers norms.
  void touch() const;

 private:
  static PetscErrorCode duplicate(Vec solution, Vec* copy) noexcept;
  PetscErrorCode wrap(int number, Vec* vector) const noexcept;

  MPI_Comm comm_;
  PetscInt size_;
  std::array<double*, Workspace::kVectors> arrays_{};
  int lent_ = 0;
  Handle<Vec, VecDestroy> rhs_;
  Handle<Vec, VecDestroy> solution_;
};

}  // namespace fvfeec
