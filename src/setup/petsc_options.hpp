#pragma once

#include <functional>
#include <string>
#include <vector>

#include "setup/config.hpp"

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

  /// Runs the work that makes the solvers. If PETSc rejects a value there, throws an InputError that names
  /// the option. Ends with `refuse_unused`.
  void read_by(const std::function<void()>& make_solvers) const;

  /// Throws an InputError for an option that PETSc has not read and will not. Call it once the Stepper is
  /// made.
  void refuse_unused() const;

 private:
  std::vector<GivenOption> options_;
};

}  // namespace fvfeec
