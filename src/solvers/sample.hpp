#pragma once

#include "kernel/pack.hpp"
#include "mesh/grid.hpp"

namespace fvfeec {

/// Calls `visit(offset, inside)` for the packs of a sample of the rows, the same on any number of ranks. It
/// is enough to choose a preconditioner by, and costs a fraction of a pass.
template <class Visit>
FVFEEC_INLINE void for_each_sampled_pack(const Grid& grid, const Visit& visit) {
  constexpr int kSpacing = 4;
  const Index3 size = grid.box().hi;
  Index3 step{};
  Index3 first{};
  for (int axis = 1; axis < 3; ++axis) {
    step[axis] = grid.spec().cells[axis] < 8 * kSpacing ? 1 : kSpacing;
    first[axis] = (step[axis] / 2 + step[axis] - grid.start(axis) % step[axis]) % step[axis];
  }
  for (int k = first[2]; k < size[2]; k += step[2]) {
    for (int j = first[1]; j < size[1]; j += step[1]) {
      const std::ptrdiff_t row = grid.offset({0, j, k});
      for (int i = 0; i < size[0]; i += kLanes) visit(row + i, first_lanes(size[0] - i));
    }
  }
}

}  // namespace fvfeec
