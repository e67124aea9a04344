#pragma once

#include "kernel/pack.hpp"

namespace fvfeec {

/// Five values in a row, the middle one at the point whose slope is wanted, counted towards an interface.
struct Row {
  Pack far_back, back, middle, ahead, far_ahead;

  FVFEEC_INLINE Pack step_back() const { return middle - back; }
  FVFEEC_INLINE Pack step_ahead() const { return ahead - middle; }
  FVFEEC_INLINE Pack bend() const { return step_ahead() - step_back(); }

  /// About the size of the second difference where it is alike at all three points, to `least_ratio`, as at a
  /// smooth extremum, and zero elsewhere. The foot of a smeared jump also bends one way, but by ever more.
  FVFEEC_INLINE Pack smooth_bend(double least_ratio) const {
    const Pack bend_back = step_back() - (back - far_back);
    const Pack bend_ahead = (far_ahead - ahead) - step_ahead();
    const Pack lowest = min(bend(), min(bend_back, bend_ahead));
    const Pack highest = max(bend(), max(bend_back, bend_ahead));
    return max(max(lowest - least_ratio * highest, least_ratio * lowest - highest), Pack{});
  }
};

/// The least ratio of the bends for what has bounds to keep. At 0.15, dips beside a jump deepen by
/// themselves.
constexpr double kAlikeWithinBounds = 0.3;
/// A smooth extremum of density or pressure may pass its neighbours by at most this part of itself.
constexpr double kMostRoom = 0.05;

/// One formula for all reconstructions: a weighted mean of the two differences, held between bounds.
struct Limiter {
  double back_weight;
  double ahead_weight;
  double steepest;       ///< the bound, in units of the smaller difference
  double curvature = 0;  ///< widens the bounds by this much of a smooth bend
  double slack = 0;      ///< widens them everywhere; infinity means no limit
  double lean = 0;       ///< see DensityLimiter

  bool is_bounded() const { return slack == 0; }

  /// The change from the middle point to the interface ahead of it.
  FVFEEC_INLINE Pack half_slope(const Row& f) const {
    constexpr double kAlike = 0.15;
    return bounded(f, free_slope(f), curvature * f.smooth_bend(kAlike));
  }

  FVFEEC_INLINE Pack free_slope(const Row& f) const {
    return back_weight * f.step_back() + ahead_weight * f.step_ahead();
  }
  FVFEEC_INLINE Pack bounded(const Row& f, Pack slope, Pack widening) const {
    const Pack highest = steepest * max(min(f.step_back(), f.step_ahead()), Pack{}) + (widening + slack);
    const Pack lowest = steepest * min(max(f.step_back(), f.step_ahead()), Pack{}) - (widening + slack);
    return min(max(slope, lowest), highest);
  }
};

/// For what must stay positive. The bottom of a deep valley bends by far more than its own value.
struct PositiveLimiter {
  Limiter plain;

  FVFEEC_INLINE Pack half_slope(const Row& f) const { return bounded(f, plain.free_slope(f)); }
  FVFEEC_INLINE Pack bounded(const Row& f, Pack slope) const {
    return plain.bounded(f, slope,
                         min(plain.curvature * f.smooth_bend(kAlikeWithinBounds), kMostRoom * abs(f.middle)));
  }
};

/// Where the density changes by a good part of itself in a cell, its slope leans on the difference across the
/// interface. A parabola through such a jump starves the thin side, and deepens any dip there. In smooth flow
/// the change is of third order.
struct DensityLimiter {
  Limiter plain;

  FVFEEC_INLINE Pack half_slope(const Row& f) const {
    constexpr double kFullContrast = 0.2;
    const Pack contrast = min(abs(f.step_ahead() / (kFullContrast * f.middle)), splat(1));
    return PositiveLimiter{plain}.bounded(f, plain.free_slope(f) + plain.lean * contrast * f.bend());
  }
};

}  // namespace fvfeec
