#include "solvers/profile/dense.hpp"

#include <petscsys.h>
// It needs the one above.
#include <petscblaslapack.h>

#include <algorithm>
#include <string>

#include "parallel/error.hpp"

namespace fvfeec::profile {

void multiply(int rows, int columns, int inner, Operand first, Operand second, double* result) {
  if (rows == 0 || columns == 0) return;
  const PetscBLASInt m = rows;
  const PetscBLASInt n = columns;
  const PetscBLASInt k = inner;
  const double one = 1;
  const double zero = 0;
  BLASgemm_(first.transposed ? "T" : "N", second.transposed ? "T" : "N", &m, &n, &k, &one, first.values,
            first.transposed ? &k : &m, second.values, second.transposed ? &n : &k, &zero, result, &m);
}

SingularValues decompose(int rows, int columns, std::vector<double> matrix) {
  SingularValues found{std::vector<double>(std::size_t{1} * rows * rows),
                       std::vector<double>(std::min(rows, columns)),
                       std::vector<double>(std::size_t{1} * columns * columns)};
  const PetscBLASInt m = rows;
  const PetscBLASInt n = columns;
  const PetscBLASInt room = 128 * (m + n);
  std::vector<double> work(room);
  PetscBLASInt status = 0;
  LAPACKgesvd_("A", "A", &m, &n, matrix.data(), &m, found.values.data(), found.left.data(), &m,
               found.right_transposed.data(), &n, work.data(), &room, &status);
  if (status != 0) throw LibraryError("LAPACK: dgesvd failed with " + std::to_string(status));
  return found;
}

bool factor_positive(int rows, double* matrix) {
  const PetscBLASInt n = rows;
  PetscBLASInt status = 0;
  LAPACKpotrf_("L", &n, matrix, &n, &status);
  return status == 0;
}

void solve_positive(int rows, int columns, const double* factor, double* values) {
  const PetscBLASInt n = rows;
  const PetscBLASInt count = columns;
  PetscBLASInt status = 0;
  LAPACKpotrs_("L", &n, &count, factor, &n, values, &n, &status);
}

}  // namespace fvfeec::profile
