#pragma once

#include <span>
#include <vector>

#include "terms/sources/stirring_modes.hpp"

namespace fvfeec {

/// Between the amplitudes of the modes and one component on its own edges. The sums run along one axis at a
/// time, so a point costs two products for each wave number along x, however many modes there are.
class StirringTransform {
 public:
  /// The modes must outlive this.
  StirringTransform(const std::vector<StirringModes::Mode>& modes, const Grid& grid, int component);

  /// values = the real part of the sum of the modes.
  void synthesise(std::span<const Complex> amplitudes, Array& values) const;
  /// Its transpose: adds this rank's part of the integral of `values` times each mode's conjugate.
  void analyse(const Array& values, std::span<Complex> amplitudes) const;

 private:
  /// A wave's factor along one axis, by local index.
  struct Factor {
    std::vector<double> real;
    std::vector<double> imaginary;

    Complex at(int index) const { return {real[index], imaginary[index]}; }
  };

  Factor tabulate(int axis, int wave) const;

  const std::vector<StirringModes::Mode>& modes_;
  const Grid& grid_;
  int component_;
  Box points_;
  Box waves_;
  std::array<std::vector<Factor>, 3> factors_;  ///< for each of `waves_` along each axis
  bool is_stirred_ = false;
};

}  // namespace fvfeec
