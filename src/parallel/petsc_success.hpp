#pragma once

#include <petscsys.h>

namespace fvfeec {

/// What a callback returns to PETSc. Release 3.18 has no PETSC_SUCCESS, and later ones may refuse a plain 0.
inline constexpr PetscErrorCode kPetscSuccess{};

}  // namespace fvfeec
