#include "parallel/star_forest.hpp"

#include <petscsf.h>

#include <vector>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {

struct StarForest::Handles {
  Handle<PetscSF, PetscSFDestroy> forest;
  MPI_Datatype entry = MPI_DOUBLE;
};

StarForest::StarForest(const Communicator& comm, int width, std::ptrdiff_t roots,
                       std::span<const Leaf> leaves)
    : handles_(std::make_unique<Handles>()) {
  auto& [forest, entry] = *handles_;
  if (width > 1) {
    check_mpi(MPI_Type_contiguous(width, MPI_DOUBLE, &entry));
    check_mpi(MPI_Type_commit(&entry));
  }
  std::vector<PetscInt> local(leaves.size());
  std::vector<PetscSFNode> remote(leaves.size());
  for (std::size_t n = 0; n < leaves.size(); ++n) {
    local[n] = static_cast<PetscInt>(leaves[n].entry);
    remote[n].rank = leaves[n].rank;
    remote[n].index = static_cast<PetscInt>(leaves[n].root);
  }
  check_petsc(PetscSFCreate(comm.get(), forest.put()));
  check_petsc(PetscSFSetGraph(forest, static_cast<PetscInt>(roots), static_cast<PetscInt>(leaves.size()),
                              local.data(), PETSC_COPY_VALUES, remote.data(), PETSC_COPY_VALUES));
  check_petsc(PetscSFSetUp(forest));
}

StarForest::~StarForest() {
  // A destructor has nobody to tell of a failure.
  if (handles_->entry != MPI_DOUBLE) static_cast<void>(MPI_Type_free(&handles_->entry));
}

void StarForest::to_leaves(std::span<const double* const> roots, std::span<double* const> leaves) const {
  for (const auto phase : {PetscSFBcastBegin, PetscSFBcastEnd}) {
    for (std::size_t n = 0; n < roots.size(); ++n)
      check_petsc(phase(handles_->forest, handles_->entry, roots[n], leaves[n], MPI_REPLACE));
  }
}

void StarForest::to_roots(std::span<const double* const> leaves, std::span<double* const> roots) const {
  for (const auto phase : {PetscSFReduceBegin, PetscSFReduceEnd}) {
    for (std::size_t n = 0; n < leaves.size(); ++n)
      check_petsc(phase(handles_->forest, handles_->entry, leaves[n], roots[n], MPI_REPLACE));
  }
}

}  // namespace fvfeec
