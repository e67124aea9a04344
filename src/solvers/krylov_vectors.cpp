#include "solvers/krylov_vectors.hpp"

#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr const char* kOwner = "fvfeec_vectors";
/// The workspace's vectors for KSPCG's r, z and p.
constexpr std::array kWork{0, 2, 3};

}  // namespace

KrylovVectors::KrylovVectors(const Grid& grid, int components, Workspace& workspace, bool lends_work)
    : comm_(grid.comm().get()), size_(static_cast<PetscInt>(components * grid.box().size())) {
  for (int n = 0; n < Workspace::kVectors; ++n) arrays_[n] = workspace.vector(n);
  check_petsc(wrap(0, rhs_.put()));
  check_petsc(wrap(1, solution_.put()));
  if (!lends_work) return;
  Handle<PetscContainer, PetscContainerDestroy> link;
  check_petsc(PetscContainerCreate(comm_, link.put()));
  check_petsc(PetscContainerSetPointer(link, this));
  check_petsc(PetscObjectCompose(reinterpret_cast<PetscObject>(solution()), kOwner,
                                 reinterpret_cast<PetscObject>(PetscContainer{link})));
  // A KSP makes its work vectors by duplicating the solution.
  check_petsc(VecSetOperation(solution_, VECOP_DUPLICATE, reinterpret_cast<void (*)()>(duplicate)));
}

PetscErrorCode KrylovVectors::wrap(int number, Vec* vector) const noexcept {
  return VecCreateMPIWithArray(comm_, 1, size_, PETSC_DECIDE, arrays_[number], vector);
}

PetscErrorCode KrylovVectors::duplicate(Vec solution, Vec* copy) noexcept {
  PetscObject link = nullptr;
  void* owner = nullptr;
  PetscCall(PetscObjectQuery(reinterpret_cast<PetscObject>(solution), kOwner, &link));
  PetscCall(PetscContainerGetPointer(reinterpret_cast<PetscContainer>(link), &owner));
  auto& self = *static_cast<KrylovVectors*>(owner);
  return self.lent_ < std::ssize(kWork) ? self.wrap(kWork[self.lent_++], copy)
                                        : VecDuplicate(self.rhs_, copy);
}

void KrylovVectors::touch() const {
  for (Vec vector : {rhs(), solution()}) {
    double* entries = nullptr;
    check_petsc(VecGetArray(vector, &entries));
    check_petsc(VecRestoreArray(vector, &entries));
  }
}

}  // namespace fvfeec
