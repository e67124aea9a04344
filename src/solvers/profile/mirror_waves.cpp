#include "solvers/profile/mirror_waves.hpp"

#include <algorithm>
#include <numbers>

namespace fvfeec::profile {

MirrorWaves::MirrorWaves(int cells, const std::array<bool, 2>& given)
    : cells_(cells),
      offset_(given[0] == given[1] ? 0 : 0.5),
      padded_(4 * sizeof(double) * cells),
      summed_(4 * sizeof(double) * cells),
      plan_(2 * cells, 1, 1, 0, padded_.as<double>(), summed_.as<double>()) {
  for (const bool staggered : {false, true}) {
    Twiddles& own = twiddles_[staggered ? 1 : 0];
    // The nodes have sines from a given end and otherwise cosines, and the staggered points their slopes.
    const double phase = 0.5 * std::numbers::pi * (int{staggered} - int{given[0]});
    const bool is_sine = staggered != given[0];
    for (int n = 0; n <= cells; ++n) {
      own.of_point.push_back(std::polar(staggered && n == cells ? 0.0 : 1.0, angle(0) * n));
      // The longest and the shortest wave either vanish or have no zeros.
      double square = 2;
      if (n == 0 && offset_ == 0) square = is_sine ? 0 : 1;
      if (n == cells) square = offset_ == 0 && !given[0] ? 1 : 0;
      own.of_mode.push_back(std::polar(std::sqrt(square / cells), phase + (staggered ? 0.5 * angle(n) : 0)));
    }
  }
}

double MirrorWaves::angle(int mode) const { return std::numbers::pi * (mode + offset_) / cells_; }

double MirrorWaves::shape(bool staggered, int index, int mode) const {
  const Twiddles& own = twiddles_[staggered ? 1 : 0];
  return (own.of_point[index] * own.of_mode[mode] * std::polar(1.0, (angle(mode) - angle(0)) * index)).real();
}

void MirrorWaves::transform(bool staggered, bool back, std::ptrdiff_t stride, const double* from,
                            double* to) const {
  const Twiddles& own = twiddles_[staggered ? 1 : 0];
  const auto& before = back ? own.of_mode : own.of_point;
  const auto& after = back ? own.of_point : own.of_mode;
  auto* padded = padded_.as<std::complex<double>>();
  const auto* summed = summed_.as<std::complex<double>>();
  for (int n = 0; n <= cells_; ++n) padded[n] = before[n] * from[n * stride];
  plan_.backward(padded_.as<double>(), summed_.as<double>());
  for (int n = 0; n <= cells_; ++n)
    to[n * stride] = after[n].real() * summed[n].real() - after[n].imag() * summed[n].imag();
}

}  // namespace fvfeec::profile
