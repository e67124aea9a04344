#pragma once

#include "solvers/linear_operator.hpp"

namespace fvfeec::nested {

/// An upper bound on the eigenvalues of a System. Chebyshev's iteration grows without end above it, and takes
/// steps in proportion to its root. Collective.
double largest_eigenvalue(const TensionOperator& matrix);

}  // namespace fvfeec::nested
