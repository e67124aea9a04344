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
  int started = 0;
  check_mpi(MPI_Initialized(&started));
  if (started != 0) return;
  // We use no shared file pointers. Open MPI's default ones take a semaphore named after the file, common to
  // all runs on a node and left behind by a killed one, and they overrun a buffer on long paths.
  setenv("OMPI_MCA_sharedfp", "individual", 0);  // NOLINT(concurrency-mt-unsafe)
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
