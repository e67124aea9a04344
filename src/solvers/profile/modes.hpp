#pragma once

#include <compare>
#include <vector>

#include "solvers/profile/line.hpp"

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
struct Modes {
  Modes(const Line& line, const Metric& metric, int axis, const Family& family);

  /// Real modes by columns, orthonormal by volume. Empty for complex waves.
  const std::vector<double>& shapes(bool staggered) const { return shapes_[staggered ? 1 : 0]; }
  /// The weights of that inner product.
  const std::vector<double>& shares(bool staggered) const { return shares_[staggered ? 1 : 0]; }

  std::vector<double> slope;
  std::vector<double> mean;  ///< how much of a mode is left by a mean over a cell

 private:
  void find_shapes(const GridSpec& spec, const Metric& metric, int axis, const Family& family);
  void find_means(const GridSpec& spec, const Metric& metric, int axis);

  std::array<std::vector<double>, 2> shapes_;
  std::array<std::vector<double>, 2> shares_;
};

}  // namespace fvfeec::profile
