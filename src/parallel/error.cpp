#include "parallel/error.hpp"

#include <petscsys.h>

#include <array>
#include <cstring>
#include <string>

#include "parallel/petsc_success.hpp"

namespace fvfeec {
namespace {

std::string place(const char* file, int line) {
  const char* name = std::strrchr(file, '/');
  return std::string(" (") + (name != nullptr ? name + 1 : file) + ":" + std::to_string(line) + ")";
}

/// Newer releases of PETSc make `Letter` const.
template <class Letter>
std::string describe(int code, PetscErrorCode (*message_of)(PetscErrorCode, const char**, Letter**)) {
  const char* kind = nullptr;
  Letter* detail = nullptr;
  if (message_of(static_cast<PetscErrorCode>(code), &kind, &detail) == kPetscSuccess) {
    if (detail != nullptr && std::strlen(detail) > 1) return detail;
    if (kind != nullptr) return kind;
  }
  return "error " + std::to_string(code);
}

}  // namespace

void check_petsc(int code, const char* file, int line) {
  if (code == 0) return;
  throw LibraryError("PETSc: " + describe(code, PetscErrorMessage) + place(file, line));
}

void check_mpi(int code, const char* file, int line) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  if (MPI_Error_string(code, text.data(), &length) != MPI_SUCCESS) length = 0;
  throw LibraryError("MPI: " + std::string(text.data(), length) + place(file, line));
}

}  // namespace fvfeec
