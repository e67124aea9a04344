#pragma once

#include <span>
#include <vector>

#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// An operator on a mapped grid, with its rows multiplied by their volumes over the mean one. That makes it
/// symmetric. Residuals are still judged per volume, or small cells would be left with large errors.
class VolumeWeighted : public LinearOperator {
 public:
  VolumeWeighted(const Grid& grid, int components) : grid_(grid), components_(components) {}

  /// The matrix must live until the next call.
  void take(const LinearOperator& matrix);

  /// Multiplies a vector by the weights.
  void weigh(double* values) const;
  /// A residual without them. Valid until the next call.
  std::span<const double> per_volume(const double* residual);

  void apply(const double* x, double* y) const override;
  void apply_nearby(const double* x, double* y) const override;
  void diagonal(double* entries) const override;
  int reach() const override { return matrix_->reach(); }

 private:
  const Grid& grid_;
  int components_;
  const LinearOperator* matrix_ = nullptr;
  std::vector<double> weights_;
  std::vector<double> inverse_weights_;
  std::vector<double> residual_;
};

}  // namespace fvfeec
