#pragma once

#include "mesh/grid_spec.hpp"

namespace fvfeec::fourier {

/// An axis as the transform sees it. One with boundaries is made periodic by adding its mirror image, which
/// turns the transform into one of sines or cosines.
struct Period {
  int axis = 0;  ///< of the grid
  int cells = 1;
  bool mirrored = false;

  int length() const { return mirrored ? 2 * cells : cells; }
  /// The slots of a solver's vector, and also the waves that are kept.
  int slots() const { return mirrored ? cells + 1 : cells; }
};

/// How one component continues into the mirror image.
struct Mirror {
  bool staggered = false;
  int sign = 1;

  int points(const Period& period) const { return period.cells + (staggered ? 0 : 1); }
  int image(const Period& period, int point) const {
    return staggered ? period.length() - 1 - point : point == 0 ? 0 : period.length() - point;
  }
};

/// The axes that vary come first. That moves no data, since the others have one slot.
inline std::array<Period, 3> periods_of(const GridSpec& spec) {
  std::array<Period, 3> periods;
  int next = 0;
  for (const bool active : {true, false}) {
    for (int axis = 0; axis < 3; ++axis) {
      if (spec.active(axis) == active) periods[next++] = {axis, spec.cells[axis], !spec.periodic(axis)};
    }
  }
  return periods;
}

}  // namespace fvfeec::fourier
