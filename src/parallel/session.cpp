#include "parallel/session.hpp"

#include <dlfcn.h>
#include <petscsys.h>

#include <cstdlib>

#include "parallel/error.hpp"

namespace fvfeec {
namespace {

/// Each rank has one core, and a threaded OpenBLAS would start a thread for every core of the node.
void use_one_blas_thread() {
  using SetThreads = void (*)(int);
  if (void* function = dlsym(RTLD_DEFAULT, "openblas_set_num_threads")) {
    reinterpret_cast<SetThreads>(function)(1);
  }
}

}  // namespace

MpiSession::MpiSession() {
  // Open MPI before 4.1.7 and 5.0.6 rewrites the gaps between a rank's pieces without a lock, and so undoes
  // other ranks' writes (its issue 12718). It reads this when the first file is opened.
  setenv("OMPI_MCA_fbtl_posix_write_datasieving", "0", 0);
  int started = 0;
  check_mpi(MPI_Initialized(&started));
  if (started != 0) return;
  // HDF5 uses no shared file pointers, and Open MPI's make files or semaphores that a killed run leaves
  // behind. It insists on a candidate, so it gets one that loses: see hdf5::file_access.
  setenv("OMPI_MCA_sharedfp", "individual", 0);
  setenv("OMPI_MCA_sharedfp_individual_priority", "-1", 0);
  check_mpi(MPI_Init(nullptr, nullptr));
  owns_mpi_ = true;
}

MpiSession::~MpiSession() {
  if (owns_mpi_) static_cast<void>(MPI_Finalize());
}

Session::Session(const std::vector<std::string>& petsc_options)
    : words_{"fvfeec", "-skip_petscrc", "-no_signal_handler"} {
  PetscBool started = PETSC_FALSE;
  check_petsc(PetscInitialized(&started));
  if (started == PETSC_TRUE) return;
  words_.insert(words_.end(), petsc_options.begin(), petsc_options.end());
  for (std::string& word : words_) arguments_.push_back(word.data());
  auto count = static_cast<int>(arguments_.size());
  arguments_.push_back(nullptr);
  char** arguments = arguments_.data();
  check_petsc(PetscInitialize(&count, &arguments, nullptr, nullptr));
  owns_petsc_ = true;
  use_one_blas_thread();
  // check_petsc turns the code into one message, in place of PETSc's dump from every rank.
  check_petsc(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

Session::~Session() {
  if (owns_petsc_) static_cast<void>(PetscFinalize());
}

}  // namespace fvfeec
