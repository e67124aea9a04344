#pragma once

#include <vector>

#include "mesh/aligned_buffer.hpp"
#include "solvers/fourier/period.hpp"
#include "solvers/fourier/plan.hpp"

namespace fvfeec::fourier {

/// The transform of real rows along the first axis. Two rows go through one complex transform, which takes
/// FFTW half the time of its real ones.
template <class Real>
class Rows {
 public:
  Rows(const Period& period, std::ptrdiff_t rows);

  /// The vector registers that the waves of one row fill.
  static int registers(const Period& period);

  /// There and back multiplies by both scales and by `gain`.
  void forward(const double* values, Mirror mirror, double scale, Real* waves);
  void backward(const Real* waves, Mirror mirror, double scale, double* values);
  double gain() const { return 2.0 * period_.length() * (period_.mirrored ? 2 : 1); }

 private:
  Real* line(int side, int number) const;
  const double* extended(const double* row, Mirror mirror, int number);
  void fold(int number, Mirror mirror, double* row) const;

  Period period_;
  std::ptrdiff_t rows_;
  int batch_;
  int pitch_;  // complex numbers from one line of a batch to the next
  AlignedBuffer lines_;
  std::array<std::vector<double>, 2> images_;
  Plan<Real> plan_;
};

}  // namespace fvfeec::fourier
