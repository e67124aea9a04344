#pragma once

#include <cstddef>

#include "kernel/pack.hpp"
#include "kernel/streams.hpp"
#include "mesh/grid.hpp"
#include "mesh/metric.hpp"

namespace fvfeec {

/// Where a loop is: a pack of points along x, and what a stencil needs to know of the grid.
struct Cursor {
  std::ptrdiff_t bytes;          ///< from local index 0 of a ghosted array
  std::ptrdiff_t packed_offset;  ///< in an array over the loop's own box
  int i, j, k;
  int lanes;                        ///< how many points of the pack are in the box
  std::ptrdiff_t y_bytes, z_bytes;  ///< the strides
  double x_inverse_spacing, y_inverse_spacing, z_inverse_spacing;
  // On a mapped grid: the metric here.
  const double* x_columns = nullptr;
  const double* y_row = nullptr;
  const double* z_row = nullptr;
  std::ptrdiff_t pitch = 0;
  Streams* streams = nullptr;  ///< in a rehearsal
};

/// In place of a dimension: a stretched or curved grid. One loop serves it in any dimension, which keeps the
/// build short.
constexpr int kMapped = 4;
/// Likewise: a pack with no points of a uniform 3D grid, which only notes the arrays that it would touch.
constexpr int kRehearsal = 5;

/// The cursor, moved by (X, Y, Z) indices, on a grid of D dimensions.
template <int D, int X = 0, int Y = 0, int Z = 0>
struct Point {
  const Cursor& cursor;

  static constexpr bool kIsMapped = D == kMapped;
  static constexpr bool varies(int axis) { return axis < D; }

  /// Written so that all arrays share the offset of a row, and the move along x is part of the instruction.
  /// Without the hint, g++ adds up an address of its own for each load.
  FVFEEC_INLINE Pack read(const double* array) const {
    if constexpr (D == kRehearsal) {
      if constexpr (X == 0 && Y == 0) cursor.streams->note_source(array, Z);
      return Pack{};
    } else {
      const char* row =
          reinterpret_cast<const char*>(array) + (cursor.bytes + (Y * cursor.y_bytes + Z * cursor.z_bytes));
      return load(static_cast<const double*>(__builtin_assume_aligned(row, sizeof(double))) + X);
    }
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

  // As in Metric, for a point of stagger S. What varies along x is a Pack, and the rest a number.

  template <int Column, int A, Stagger S>
  FVFEEC_INLINE auto entry() const {
    constexpr int kEntry = Column + (is_staggered(S, A) ? Metric::kColumns : 0);
    if constexpr (A == 0) {
      return load(cursor.x_columns + kEntry * cursor.pitch + X);
    } else {
      return (A == 1 ? cursor.y_row : cursor.z_row)[kEntry + (A == 1 ? Y : Z) * 2 * Metric::kColumns];
    }
  }

  template <Scale Which, int A, Stagger S>
  FVFEEC_INLINE auto scale() const {
    return entry<Metric::column(Which), A, S>();
  }

  template <int Component, Stagger S, Scale OfY = Scale::lever_y>
  FVFEEC_INLINE auto lever() const {
    constexpr Scale kWhich = for_component(OfY, Component);
    if constexpr (Component == 0) {
      return 1.0;
    } else if constexpr (Component == 1) {
      return scale<kWhich, 0, S>();
    } else {
      return scale<kWhich, 0, S>() * scale<kWhich, 1, S>();
    }
  }

  /// Nothing depends on z, so its areas are 1.
  template <Scale Which, int A, Stagger S>
  FVFEEC_INLINE auto area() const {
    if constexpr (A == 2) {
      return 1.0;
    } else {
      return scale<Which, A, S>();
    }
  }

  template <int A, Stagger S>
  FVFEEC_INLINE auto inverse_lever() const {
    return lever<A, S, Scale::inverse_lever_y>();
  }

  template <int A, Stagger S>
  FVFEEC_INLINE auto inverse_length() const {
    return scale<Scale::inverse_width, A, S>() * inverse_lever<A, S>();
  }
};

}  // namespace fvfeec
