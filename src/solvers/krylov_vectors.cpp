#include "solvers/krylov_vectors.hpp"

#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr const char* kOwner = "fvfeec_krylov_vectors";

}  // namespace

KrylovVectors::KrylovVectors(const Grid& grid, int components, bool plain, Workspace& workspace)
    : comm_(grid.comm().get()), size_(static_cast<PetscInt>(components * grid.box().size())) {
  check_petsc(PetscContainerCreate(comm_, self_.put()));
  check_petsc(PetscContainerSetPointer(self_, this));
  *rhs_.put() = make(workspace.vector(0));
  *solution_.put() = make(workspace.vector(1));
  if (plain) spare_ = {workspace.vector(3), workspace.vector(2), workspace.vector(0)};
}

Vec KrylovVectors::make(double* memory) {
  Vec vector = nullptr;
  check_petsc(VecCreateMPIWithArray(comm_, 1, size_, PETSC_DECIDE, memory, &vector));
  check_petsc(PetscObjectCompose(reinterpret_cast<PetscObject>(vector), kOwner,
                                 reinterpret_cast<PetscObject>(PetscContainer{self_})));
  check_petsc(VecSetOperation(vector, VECOP_DUPLICATE, reinterpret_cast<void (*)()>(duplicate)));
  return vector;
}

PetscErrorCode KrylovVectors::duplicate(Vec original, Vec* copy) noexcept {
  try {
    PetscObject container = nullptr;
    void* pointer = nullptr;
    check_petsc(PetscObjectQuery(reinterpret_cast<PetscObject>(original), kOwner, &container));
    check_petsc(PetscContainerGetPointer(reinterpret_cast<PetscContainer>(container), &pointer));
    KrylovVectors& self = *static_cast<KrylovVectors*>(pointer);
    if (self.spare_.empty()) return VecCreateMPI(self.comm_, self.size_, PETSC_DECIDE, copy);
    *copy = self.make(self.spare_.back());
    self.spare_.pop_back();
    return 0;
  } catch (const std::exception&) {
    return PETSC_ERR_LIB;
  }
}

void KrylovVectors::mark_changed() const {
  for (Vec vector : {rhs(), solution()}) {
    double* values = nullptr;
    check_petsc(VecGetArray(vector, &values));
    check_petsc(VecRestoreArray(vector, &values));
  }
}

}  // namespace fvfeec
