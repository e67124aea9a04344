#pragma once

#include <string>
#include <vector>

#include "options/config.hpp"
#include "parallel/error.hpp"

namespace fvfeec {

/// The user's PETSc options as words for a Session, since PETSc reads some only as it starts.
std::vector<std::string> petsc_start_words(const Config& config);

/// Keeps the user's PETSc options in PETSc's database while it lives. Make it before the Grid.
/// -log_view works even if PETSc started without it.
class PetscOptionsScope {
 public:
  explicit PetscOptionsScope(const Config& config);
  PetscOptionsScope(const PetscOptionsScope&) = delete;
  PetscOptionsScope& operator=(const PetscOptionsScope&) = delete;
  ~PetscOptionsScope();

  /// Throws an InputError that names the option, if PETSc has failed on the value of one.
  void blame(const LibraryError& error) const;

  /// Throws an InputError for an option that PETSc has not read and will not. Call it once solvers exist.
  void refuse_unused() const;

 private:
  std::vector<GivenOption> options_;
  bool restarts_;
};

}  // namespace fvfeec
