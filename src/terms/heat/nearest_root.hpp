#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace fvfeec {

/// The root of f that is nearest to `start`, on the side where an increasing f would have it, within (least,
/// most). f may jump, and the root is then the jump. The result lies at most `width` below it. `slope` is a
/// guess. Nothing if there is no root before a bound, or before f ceases to be finite.
template <class Function>
std::optional<double> nearest_root(const Function& f, double start, double at_start, double slope,
                                   double least, double most, double width) {
  constexpr int kMostTrials = 100;
  const double way = at_start > 0 ? -1 : 1;
  double near = start;
  double f_near = at_start;
  double bound = way > 0 ? most : least;
  double far = near;
  double f_far = f_near;
  // The first stride finds a jump that the gas already rests on.
  double stride = width;
  for (int trial = 0; way * f_far < 0; ++trial) {
    if (trial == kMostTrials) return std::nullopt;
    const double next = near + way * std::min(stride, 0.5 * std::abs(bound - near));
    const double f_next = f(next);
    if (!std::isfinite(f_next)) {
      bound = next;
      continue;
    }
    far = next;
    f_far = f_next;
    if (way * f_far >= 0) break;
    const double seen = std::max((f_far - f_near) / (far - near), 0.5 * slope);
    // Long strides could pass a pair of roots.
    stride = std::min(std::max(1.2 * std::abs(f_far) / seen, 2 * stride), 0.2 * (1 + std::abs(far)));
    near = far;
    f_near = f_far;
  }
  for (int trial = 0; std::abs(far - near) > width && trial < kMostTrials; ++trial) {
    const double margin = 0.4 * width / std::abs(far - near);
    const double part = trial % 3 == 2 ? 0.5 : std::clamp(f_near / (f_near - f_far), margin, 1 - margin);
    const double next = std::lerp(near, far, part);
    const double f_next = f(next);
    if (!std::isfinite(f_next)) return std::nullopt;
    (way * f_next < 0 ? near : far) = next;
    (way * f_next < 0 ? f_near : f_far) = f_next;
  }
  return std::min(near, far);
}

}  // namespace fvfeec
