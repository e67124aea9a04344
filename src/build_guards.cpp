// Refuses builds that would give wrong answers. The whole library has the same flags, so one file is enough.
#include <petscsys.h>

#include <type_traits>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "fvfeec finds failed steps by their NaNs. Remove -ffast-math, -Ofast and -ffinite-math-only."
#endif

static_assert(std::is_same_v<PetscScalar, double>, "fvfeec needs a PETSc that is real, in double precision");
