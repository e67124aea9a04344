#pragma once

#include <array>
#include <complex>
#include <vector>

#include "mesh/aligned_buffer.hpp"
#include "solvers/fourier/plan.hpp"

namespace fvfeec::profile {

/// The sines and cosines along a uniform axis with sides, which an FFT of twice its length adds up.
class MirrorWaves {
 public:
  /// `given` says at which ends the modes of the nodes vanish.
  MirrorWaves(int cells, const std::array<bool, 2>& given);

  /// By which a mode advances in a cell.
  double angle(int mode) const;
  double shape(bool staggered, int index, int mode) const;
  /// Takes a line's products with all modes, or with `back`, adds the modes up. Entries are `stride` apart.
  void transform(bool staggered, bool back, std::ptrdiff_t stride, const double* from, double* to) const;

 private:
  /// A shape is the real part of of_point[index] of_mode[mode] exp(i pi index mode / cells).
  struct Twiddles {
    std::vector<std::complex<double>> of_point;
    std::vector<std::complex<double>> of_mode;
  };

  int cells_;
  double offset_;  ///< of the modes' numbers: a half between ends of different kinds
  std::array<Twiddles, 2> twiddles_;
  AlignedBuffer padded_;
  AlignedBuffer summed_;
  fourier::Plan<double> plan_;
};

}  // namespace fvfeec::profile
