#pragma once

#include <petscmat.h>

#include "parallel/handle.hpp"
#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// The operator as a sparse matrix, for PETSc's algebraic preconditioners. It is found by applying the
/// operator to combs of unit vectors, whose teeth are too far apart to meet in any row. Collective.
Handle<Mat, MatDestroy> assemble(const Grid& grid, const LinearOperator& matrix, int components);

}  // namespace fvfeec
