#pragma once

#include "mesh/pack.hpp"

namespace fvfeec {

/// Five values in a row, the middle one at the point whose slope is wanted, counted towards an interface.
struct Row {
  Pack far_back, back, middle, ahead, far_ahead;
};

/// One formula for all reconstructions: a weighted mean of the two differences, held between bounds.
struct Limiter {
  double back_weight;
  double ahead_weight;
  double steepest;       ///< the bound, in units of the smaller difference
  double curvature = 0;  ///< widens the bounds by this much of the curvature, where that keeps its sign
  double slack = 0;      ///< widens them everywhere; infinity means no limit

  /// The change from the middle point to the interface ahead of it.
  FVFEEC_INLINE Pack half_slope(const Row& f) const {
    const Pack back = f.middle - f.back;
    const Pack ahead = f.ahead - f.middle;
    const Pack bend = ahead - back;
    const Pack bend_back = back - (f.back - f.far_back);
    const Pack bend_ahead = (f.far_ahead - f.ahead) - ahead;
    // A smooth extremum bends one way at all three points, and a jump does not.
    const Pack smooth_bend =
        max(min(bend, min(bend_back, bend_ahead)), -max(bend, max(bend_back, bend_ahead)));
    const Pack room = curvature * max(smooth_bend, Pack{}) + slack;
    const Pack highest = steepest * max(min(back, ahead), Pack{}) + room;
    const Pack lowest = steepest * min(max(back, ahead), Pack{}) - room;
    return min(max(back_weight * back + ahead_weight * ahead, lowest), highest);
  }
};

}  // namespace fvfeec
