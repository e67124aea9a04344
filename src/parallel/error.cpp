#include "parallel/error.hpp"

#include <petscsys.h>

#include <array>
#include <cstring>
#include <string>

namespace fvfeec {
namespace {

std::string place(const char* file, int line) {
  const char* name = std::strrchr(file, '/');
  return std::string(" (") + (name != nullptr ? name + 1 : file) + ":" + std::to_string(line) + ")";
}

}  // namespace

void check_petsc(int code, const char* file, int line) {
  if (code == 0) return;
  const char* kind = nullptr;
  char* detail = nullptr;
  const bool described = PetscErrorMessage(static_cast<PetscErrorCode>(code), &kind, &detail) == 0;
  std::string text = "error " + std::to_string(code);
  if (described && kind != nullptr) text = kind;
  if (described && detail != nullptr && std::strlen(detail) > 1) text = detail;
  throw LibraryError("PETSc: " + text + place(file, line));
}

void check_mpi(int code, const char* file, int line) {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  if (MPI_Error_string(code, text.data(), &length) != MPI_SUCCESS) length = 0;
  throw LibraryError("MPI: " + std::string(text.data(), length) + place(file, line));
}

}  // namespace fvfeec
