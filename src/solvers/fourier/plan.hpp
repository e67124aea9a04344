#pragma once

#include <memory>

namespace fvfeec::fourier {

/// FFTW's complex transform of a small batch, forward and backward, out of place between arrays that start
/// on a cache line. It is planned without timing, so that every run does the same arithmetic.
template <class Real>
class Plan {
 public:
  /// Entry n of transform m is at `n * stride + m * distance`, counted in complex numbers.
  Plan(int length, int batch, int stride, int distance, Real* from, Real* to);

  void forward(Real* from, Real* to) const;
  void backward(Real* from, Real* to) const;

 private:
  using Owned = std::unique_ptr<void, void (*)(void*)>;
  Owned forward_;
  Owned backward_;
};

}  // namespace fvfeec::fourier
