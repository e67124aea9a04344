#pragma once

#include <petscvec.h>

#include "parallel/handle.hpp"
#include "solvers/workspace.hpp"

namespace fvfeec {

/// One solver's right-hand side and solution as PETSc vectors in the shared workspace. The work vectors that
/// its KSP copies from them lie there too, as far as there is room.
class KrylovVectors {
 public:
  /// With `plain`, KSPCG's residual takes the place of the right-hand side, which saves a copy.
  KrylovVectors(const Grid& grid, int components, bool plain, Workspace& workspace);
  KrylovVectors(const KrylovVectors&) = delete;
  KrylovVectors& operator=(const KrylovVectors&) = delete;
  ~KrylovVectors() = default;

  Vec rhs() const { return rhs_; }
  Vec solution() const { return solution_; }

  /// Tells PETSc that others have written to the memory, so that it trusts no norm that it remembers.
  void mark_changed() const;

 private:
  static PetscErrorCode duplicate(Vec original, Vec* copy) noexcept;
  Vec make(double* memory);

  MPI_Comm comm_;
  PetscInt size_;
  std::vector<double*> spare_;
  Handle<PetscContainer, PetscContainerDestroy> self_;
  Handle<Vec, VecDestroy> rhs_;
  Handle<Vec, VecDestroy> solution_;
};

}  // namespace fvfeec
