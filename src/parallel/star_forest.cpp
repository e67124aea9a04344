#include "parallel/star_forest.hpp"

#include <petscsf.h>

#include <vector>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {
namespace {

struct FreeType {
  // A destructor has nobody to tell of a failure.
  void operator()(MPI_Datatype* type) const { static_cast<void>(MPI_Type_free(type)); }
};

}  // namespace

struct StarForest::Handles {
  Handle<PetscSF, PetscSFDestroy> forest;
  MPI_Datatype entry = MPI_DOUBLE;
  std::unique_ptr<MPI_Datatype, FreeType> derived;
};

StarForest::StarForest(const Communicator& comm, int width, std::ptrdiff_t roots,
                       std::span<const Leaf> leaves)
    : handles_(std::make_unique<Handles>()) {
  auto& [forest, entry, derived] = *handles_;
  if (width > 1) {
    check_mpi(MPI_Type_contiguous(width, MPI_DOUBLE, &entry));
    check_mpi(MPI_Type_commit(&entry));
    derived.reset(&entry);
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

StarForest::StarForest(StarForest&&) noexcept = default;
StarForest& StarForest::operator=(StarForest&&) noexcept = default;
StarForest::~StarForest() = default;

void StarForest::begin_to_leaves(const double* roots, double* leaves) const {
  check_petsc(PetscSFBcastBegin(handles_->forest, handles_->entry, roots, leaves, MPI_REPLACE));
}

void StarForest::end_to_leaves(const double* roots, double* leaves) const {
  check_petsc(PetscSFBcastEnd(handles_->forest, handles_->entry, roots, leaves, MPI_REPLACE));
}

void StarForest::begin_to_roots(const double* leaves, double* roots) const {
  check_petsc(PetscSFReduceBegin(handles_->forest, handles_->entry, leaves, roots, MPI_REPLACE));
}

void StarForest::end_to_roots(const double* leaves, double* roots) const {
  check_petsc(PetscSFReduceEnd(handles_->forest, handles_->entry, leaves, roots, MPI_REPLACE));
}

}  // namespace fvfeec
