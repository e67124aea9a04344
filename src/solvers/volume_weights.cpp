#include "solvers/volume_weights.hpp"

#include <algorithm>
#include <functional>

namespace fvfeec {

void VolumeWeighted::take(const LinearOperator& matrix) {
  matrix_ = &matrix;
  if (!weights_.empty()) return;
  for (int component = 0; component < components_; ++component) {
    for_each_index(grid_.box(), [&](const Index3& at) {
      double volume = 1;
      for (int axis = 0; axis < 3; ++axis)
        volume *= grid_.metric().relative_volume(axis, at[axis], matrix.stagger(component));
      weights_.push_back(volume);
      inverse_weights_.push_back(1 / volume);
    });
  }
  residual_.resize(weights_.size());
}

void VolumeWeighted::weigh(double* values) const {
  std::transform(weights_.begin(), weights_.end(), values, values, std::multiplies());
}

std::span<const double> VolumeWeighted::per_volume(const double* residual) {
  std::transform(inverse_weights_.begin(), inverse_weights_.end(), residual, residual_.begin(),
                 std::multiplies());
  return residual_;
}

void VolumeWeighted::apply(const double* x, double* y) const {
  matrix_->apply(x, y);
  weigh(y);
}

void VolumeWeighted::apply_nearby(const double* x, double* y) const {
  matrix_->apply_nearby(x, y);
  weigh(y);
}

void VolumeWeighted::diagonal(double* entries) const {
  matrix_->diagonal(entries);
  weigh(entries);
}

}  // namespace fvfeec
