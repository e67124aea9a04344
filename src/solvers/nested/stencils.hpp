#pragma once

#include "solvers/linear_operator.hpp"
#include "solvers/nested/slabs.hpp"

namespace fvfeec::nested {

/// A step along each axis.
struct Shift {
  int x = 0, y = 0, z = 0;

  FVFEEC_INLINE constexpr Shift operator+(Shift other) const {
    return {x + other.x, y + other.y, z + other.z};
  }
};

FVFEEC_INLINE constexpr Shift step(int axis, int by) {
  return {axis == 0 ? by : 0, axis == 1 ? by : 0, axis == 2 ? by : 0};
}

/// One component in a slab and in the two beside it, each by its local index 0.
struct Nearby {
  const float* below;
  const float* here;
  const float* above;
};
using NearbyVector = std::array<Nearby, 3>;

/// A register's worth of points in a slab, on a grid of D dimensions.
template <int D>
struct Place {
  std::ptrdiff_t offset;
  std::ptrdiff_t pitch;

  FVFEEC_INLINE Floats operator()(const Nearby& f, Shift by = {}) const {
    const int across = D == 3 ? by.z : by.y;
    const float* slab = across < 0 ? f.below : across > 0 ? f.above : f.here;
    return load(slab + (offset + (D == 3 ? by.y * pitch : 0)) + by.x);
  }
};

/// The stencils of derham/cross_product.hpp, without the factors of their means. This is the part of
/// component a of v x B that component b of v gives, or with `Transposed`, of the transpose with the other
/// sign.
template <Multiplies Where, bool Transposed, int D>
FVFEEC_INLINE Floats cross_term(Place<D> at, const Nearby& v, const Nearby& B, int a, int b) {
  const Shift ahead = step(a, 1);
  const Shift back = step(b, -1);
  if constexpr (Where == Multiplies::on_faces) {
    return (at(v) + at(v, ahead)) * at(B) + (at(v, back) + at(v, back + ahead)) * at(B, back);
  } else if constexpr (Where == Multiplies::on_nodes) {
    return (at(v) + at(v, back)) * at(B) + (at(v, ahead) + at(v, back + ahead)) * at(B, ahead);
  } else if constexpr (!Transposed) {
    return (at(v) + at(v, ahead) + (at(v, back) + at(v, back + ahead))) * (at(B) + at(B, back));
  } else {
    const auto on_edge = [&](Shift by)
                             FVFEEC_LAMBDA { return at(v, by) * (at(B, by) + at(B, by + step(a, -1))); };
    return on_edge({}) + on_edge(ahead) + (on_edge(back) + on_edge(back + ahead));
  }
}

template <Multiplies Where, bool Transposed, int D>
FVFEEC_INLINE Floats cross(Place<D> at, const NearbyVector& v, const NearbyVector& B, int a) {
  const int b = (a + 1) % 3;
  const int c = (a + 2) % 3;
  return cross_term<Where, Transposed>(at, v[b], B[c], a, b) -
         cross_term<Where, Transposed>(at, v[c], B[b], a, c);
}

/// Component a of the curl, from edges to faces if `by` is 1, and back if it is -1.
template <int D>
FVFEEC_INLINE Floats curl(Place<D> at, const NearbyVector& v, const std::array<float, 3>& slope, int a,
                          int by) {
  const auto derivative = [&](int of, int along) FVFEEC_LAMBDA {
    const Floats there = at(v[of], step(along, by));
    return slope[along] * (by > 0 ? there - at(v[of]) : at(v[of]) - there);
  };
  const int b = (a + 1) % 3;
  const int c = (a + 2) % 3;
  if (c >= D) return derivative(c, b);
  if (b >= D) return -derivative(b, c);
  return derivative(c, b) - derivative(b, c);
}

}  // namespace fvfeec::nested
