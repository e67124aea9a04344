#pragma once

#include "mesh/grid.hpp"

namespace fvfeec {

/// A symmetric positive definite operator on packed vectors: one component after another, each over the
/// slots of `grid.box()` with x fastest and no ghosts.
class LinearOperator {
 public:
  LinearOperator() = default;
  LinearOperator(const LinearOperator&) = delete;
  LinearOperator& operator=(const LinearOperator&) = delete;
  virtual ~LinearOperator() = default;

  /// y = A x. Collective.
  virtual void apply(const double* x, double* y) const = 0;
  virtual void diagonal(double* entries) const = 0;
  /// A row has no entry more than this many indices away along any axis.
  virtual int reach() const = 0;
};

}  // namespace fvfeec
