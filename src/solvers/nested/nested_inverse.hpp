#pragma once

#include "solvers/nested/iteration.hpp"

namespace fvfeec {

/// A preconditioner for a field of any shape: a Chebyshev polynomial in the operator's main terms, in single
/// precision. Its steps are as many as the diagonal's iterations would be, but each costs a small part of
/// one, and none needs a reduction.
class NestedInverse {
 public:
  /// Whether it holds all the terms of this operator, but for those of the current and the pressure's slope.
  static bool fits(const TensionOperator& matrix);

  explicit NestedInverse(const Grid& grid) : system_(grid), iteration_(system_) {}

  /// `scratch` is a packed vector. Collective.
  void prepare(const TensionOperator& matrix, const TensionSurvey& found, double* scratch);
  /// Takes the degree that leaves at most this part of any wave.
  void set_error(double error);
  /// `magnitude` is about the norm of r. Collective.
  void apply(const double* r, double magnitude, double* z);

 private:
  void iterate();

  nested::System system_;
  nested::Iteration iteration_;
  double density_ = 1;
  // Of the interval that holds the eigenvalues.
  double centre_ = 1;
  double radius_ = 0;
  int degree_ = 1;
};

}  // namespace fvfeec
