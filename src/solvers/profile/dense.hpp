#pragma once

#include <vector>

// What the profile inverse takes from BLAS and LAPACK. Matrices are stored by columns.
namespace fvfeec::profile {

/// result = first second, of `rows` by `columns`, with `inner` terms in each entry. Either may be transposed.
struct Operand {
  const double* values;
  bool transposed = false;
};
void multiply(int rows, int columns, int inner, Operand first, Operand second, double* result);

/// matrix = left diag(values) right^T, with square and orthogonal `left` and `right`.
struct SingularValues {
  std::vector<double> left;
  std::vector<double> values;  ///< from the largest
  std::vector<double> right_transposed;
};
SingularValues decompose(int rows, int columns, std::vector<double> matrix);

/// Cholesky's factor, in the lower triangle. False if the matrix is not positive definite.
bool factor_positive(int rows, double* matrix);
void solve_positive(int rows, int columns, const double* factor, double* values);

}  // namespace fvfeec::profile
