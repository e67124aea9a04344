#pragma once

#include "mesh/field.hpp"
#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// mass + G^T weight G on a change of the pressure: the paper's acoustic system. Boundaries are in the
/// coefficients.
class AcousticOperator : public LinearOperator {
 public:
  /// `weight` is given on `grid.box(1, 0)`, along the axes that the grid has, and is zero outside the domain.
  AcousticOperator(const NodeField& mass, const EdgeField& weight) : mass_(mass), weight_(weight) {}

  void apply(const double* x, double* y) const override;
  void diagonal(double* entries) const override;
  int reach() const override { return 1; }

 private:
  const NodeField& mass_;
  const EdgeField& weight_;
};

}  // namespace fvfeec
