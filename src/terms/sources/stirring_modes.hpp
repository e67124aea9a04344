#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "state/sources.hpp"

namespace fvfeec {

using Complex = std::complex<double>;

/// The waves of a stirring force, and their random amplitudes. Along a periodic axis a wave is exp(i k x).
/// Between two sides it is i sin(k x) for the component along the axis, and cos(k x) for the others.
class StirringModes {
 public:
  /// The force's square is shared out exactly between these.
  enum Family { kCompressive, kRightHanded, kLeftHanded, kInPlane, kFamilies };

  /// One polarisation of one wave.
  struct Mode {
    Index3 wave;  ///< its wavelengths in the period of each axis
    Family family;
    std::array<Complex, 3> direction;  ///< a unit vector, less the components that vanish between sides
  };

  /// Why this grid cannot be stirred so, and the option to blame; nothing if it can.
  struct Obstacle {
    std::string option;
    std::string reason;
  };
  static std::optional<Obstacle> find_obstacle(const Stir& stir, const GridSpec& spec);

  /// Throws an InputError if there is an obstacle.
  StirringModes(const Stir& stir, const GridSpec& spec);

  const std::vector<Mode>& modes() const { return modes_; }
  /// The wave number of a `wave` of 1. Zero along an axis with one cell.
  static double fundamental(const GridSpec& spec, int axis);
  /// The root mean square of a mode's amplitude, for a force of 1.
  double weight(const Mode& mode) const { return weights_[mode.family]; }
  double largest_wave_number() const { return largest_wave_number_; }
  double correlation_time() const { return correlation_time_; }

  /// One for each mode, in units of its weight. They depend on the seed and the time alone.
  std::vector<Complex> amplitudes(double time);

 private:
  struct Knot {
    double index = 0;
    std::vector<Complex> draws;
  };

  const std::vector<Complex>& draws_at(double knot);

  std::int64_t seed_;
  double largest_wave_number_;
  double correlation_time_;
  std::vector<Mode> modes_;
  std::array<double, kFamilies> counts_{};
  std::array<double, kFamilies> weights_{};
  std::array<Knot, 8> knots_;  ///< the latest, each in the place of its index modulo their number
};

}  // namespace fvfeec
