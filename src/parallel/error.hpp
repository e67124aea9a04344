#pragma once

#include <stdexcept>

namespace fvfeec {

/// A failure that every rank raises with the same message, so that all can end in order.
class SharedError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input was refused before any step: exit status 2.
class InputError : public SharedError {
 public:
  using SharedError::SharedError;
};

/// The run failed, or output could not be written: exit status 1.
class RunError : public SharedError {
 public:
  using SharedError::SharedError;
};

/// A PETSc or MPI call failed, perhaps on this rank alone.
class LibraryError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

void check_petsc(int code, const char* file = __builtin_FILE(), int line = __builtin_LINE());
void check_mpi(int code, const char* file = __builtin_FILE(), int line = __builtin_LINE());

}  // namespace fvfeec
