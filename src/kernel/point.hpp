#pragma once

#include <cstddef>

#include "kernel/pack.hpp"
#include "mesh/grid.hpp"

namespace fvfeec {

/// Where a loop is: a pack of points along x, and what a stencil needs to know of the grid.
struct Cursor {
  std::ptrdiff_t offset;         ///< in a ghosted array
  std::ptrdiff_t packed_offset;  ///< in an array over the loop's own box
  int i, j, k;
  int lanes;  ///< how many points of the pack are in the box
  std::ptrdiff_t y_stride, z_stride;
  double x_inverse_spacing, y_inverse_spacing, z_inverse_spacing;
};

/// The cursor, moved by (X, Y, Z) indices, on a grid of D dimensions.
template <int D, int X = 0, int Y = 0, int Z = 0>
struct Point {
  const Cursor& cursor;

  static constexpr bool varies(int axis) { return axis < D; }

  FVFEEC_INLINE std::ptrdiff_t offset() const {
    return cursor.offset + X + Y * cursor.y_stride + Z * cursor.z_stride;
  }

  template <int A, int By>
  FVFEEC_INLINE auto moved() const {
    constexpr int kBy = varies(A) ? By : 0;
    return Point<D, X + (A == 0 ? kBy : 0), Y + (A == 1 ? kBy : 0), Z + (A == 2 ? kBy : 0)>{cursor};
  }

  template <int A>
  FVFEEC_INLINE double inverse_spacing() const {
    return A == 0 ? cursor.x_inverse_spacing : A == 1 ? cursor.y_inverse_spacing : cursor.z_inverse_spacing;
  }
};

}  // namespace fvfeec
