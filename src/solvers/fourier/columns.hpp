#pragma once

#include <cstddef>

#include "mesh/aligned_buffer.hpp"
#include "solvers/fourier/period.hpp"
#include "solvers/fourier/plan.hpp"

namespace fvfeec::fourier {

/// The transform along the second or third axis, of a column that is one vector register wide and so stays in
/// the cache. Strides are counted in Reals.
template <class Real>
class Columns {
 public:
  explicit Columns(const Period& period);

  /// Room for the waves of one column of each of three components.
  Real* waves(int component) const;

  void forward(const Real* column, std::ptrdiff_t stride, Mirror mirror, Real* waves) const;
  /// Spoils the waves. There and back multiplies by `gain`.
  void backward(Real* waves, Mirror mirror, Real* column, std::ptrdiff_t stride) const;
  double gain() const { return period_.length(); }

  void forward_in_place(Real* column, std::ptrdiff_t stride, Mirror mirror) const;
  void backward_in_place(Real* column, std::ptrdiff_t stride, Mirror mirror) const;

 private:
  Real* values() const { return waves(3); }

  Period period_;
  AlignedBuffer buffer_;
  Plan<Real> plan_;
};

}  // namespace fvfeec::fourier
