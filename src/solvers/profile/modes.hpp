#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "solvers/profile/line.hpp"
#include "solvers/profile/mirror_waves.hpp"

namespace fvfeec::profile {

/// Which modes serve along an axis with sides.
struct Family {
  std::array<bool, 2> given{};  ///< what lives on the nodes vanishes at this end; otherwise what is staggered
  bool dual = false;            ///< the scalars are staggered, which matters only along theta

  auto operator<=>(const Family&) const = default;
};

/// The modes along one axis across the profile, in pairs: the gradient of a node's mode is `slope` times the
/// staggered one. So grad, curl and div are diagonal on any metric. There are as many pairs as nodes, and a
/// mode that has no partner has a slope of zero.
class Modes {
 public:
  Modes(const Line& line, const Metric& metric, int axis, const Family& family);

  /// Whether real modes are added up by an FFT, and not by a product of matrices.
  static bool are_fast(const GridSpec& spec, int axis);

  double slope(int mode) const { return slopes_[mode]; }
  /// How much of a mode is left by a mean over a cell.
  double mean(int mode) const { return means_[mode]; }

  // The rest is for real modes, which are orthonormal with the weights `share`.

  double share(bool staggered, int index) const { return shares_[staggered ? 1 : 0][index]; }
  double shape(bool staggered, int index, int mode) const;
  /// Takes the products with all modes, or with `back`, adds the modes up. An array has `outer` planes of
  /// `inner` lines, whose entries are `inner` apart.
  void transform(bool staggered, bool back, int inner, int outer, const double* from, double* to) const;

 private:
  void find_shapes(const GridSpec& spec, const Metric& metric, int axis, const Family& family);
  void find_means(const GridSpec& spec, const Metric& metric, int axis);

  std::vector<double> slopes_;
  std::vector<double> means_;
  std::array<std::vector<double>, 2> shares_;
  std::array<std::vector<double>, 2> shapes_;  ///< by columns
  std::optional<MirrorWaves> fast_;
};

}  // namespace fvfeec::profile
