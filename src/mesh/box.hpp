#pragma once

#include <algorithm>
#include <cstddef>

#include "mesh/grid_spec.hpp"

namespace fvfeec {

/// The local indices from `lo` up to, but not including, `hi`. Index 0 is this rank's first own point.
struct Box {
  Index3 lo{};
  Index3 hi{};

  int extent(int axis) const { return std::max(hi[axis] - lo[axis], 0); }
  std::ptrdiff_t size() const { return std::ptrdiff_t{extent(0)} * extent(1) * extent(2); }

  bool contains(const Index3& at) const {
    return lo[0] <= at[0] && at[0] < hi[0] && lo[1] <= at[1] && at[1] < hi[1] && lo[2] <= at[2] &&
           at[2] < hi[2];
  }
  /// Where an index lies in an array over this box, x fastest.
  std::ptrdiff_t place_of(const Index3& at) const {
    return at[0] - lo[0] + extent(0) * (at[1] - lo[1] + std::ptrdiff_t{extent(1)} * (at[2] - lo[2]));
  }

  /// The layer of this box at one index along an axis.
  Box plane(int axis, int index) const {
    Box layer = *this;
    layer.lo[axis] = index;
    layer.hi[axis] = index + 1;
    return layer;
  }
};

inline Index3 moved(Index3 at, int axis, int by) {
  at[axis] += by;
  return at;
}

/// Calls `visit(Index3)` for each index, x fastest. For set-up, output and boundary planes; kernels use
/// loop.hpp.
template <class Visit>
void for_each_index(const Box& box, Visit&& visit) {
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    for (int j = box.lo[1]; j < box.hi[1]; ++j) {
      for (int i = box.lo[0]; i < box.hi[0]; ++i) visit(Index3{i, j, k});
    }
  }
}

}  // namespace fvfeec
