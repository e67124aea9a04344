#include "parallel/options_database.hpp"

#include <petscksp.h>

#include <utility>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec::petsc {

void set_option(const std::string& name, const std::string& value) {
  check_petsc(PetscOptionsSetValue(nullptr, ("-" + name).c_str(), value.empty() ? nullptr : value.c_str()));
}

void clear_option(const std::string& name) {
  check_petsc(PetscOptionsClearValue(nullptr, ("-" + name).c_str()));
}

bool was_read(const std::string& name) {
  PetscBool used = PETSC_FALSE;
  check_petsc(PetscOptionsUsed(nullptr, name.c_str(), &used));
  return used == PETSC_TRUE;
}

void start_profile() {
  PetscBool active = PETSC_FALSE;
  check_petsc(PetscLogIsActive(&active));
  if (active == PETSC_FALSE) check_petsc(PetscLogDefaultBegin());
}

void read_as_nested_solver(const std::string& prefix) {
  // Which options a solver reads depends on its types, and these are the defaults of PETSc's nested ones.
  for (const auto& [method, preconditioner] :
       {std::pair{KSPCHEBYSHEV, PCSOR}, std::pair{KSPGMRES, PCJACOBI}, std::pair{KSPPREONLY, PCILU}}) {
    Handle<KSP, KSPDestroy> ksp;
    PC pc = nullptr;
    check_petsc(KSPCreate(PETSC_COMM_SELF, ksp.put()));
    check_petsc(KSPSetOptionsPrefix(ksp, prefix.c_str()));
    check_petsc(KSPSetType(ksp, method));
    check_petsc(KSPGetPC(ksp, &pc));
    check_petsc(PCSetType(pc, preconditioner));
    check_petsc(KSPSetFromOptions(ksp));
  }
}

double largest_index() { return static_cast<double>(PETSC_MAX_INT); }

}  // namespace fvfeec::petsc
