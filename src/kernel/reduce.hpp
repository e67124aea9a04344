#pragma once

#include <array>
#include <limits>

#include "kernel/loop.hpp"

namespace fvfeec {

/// The part of a cell's volume that belongs to each own point: see Grid::shares.
template <Stagger S>
FVFEEC_INLINE auto share(const Grid& grid) {
  return expression<S>(
      [x = grid.shares(0, S), y = grid.shares(1, S), z = grid.shares(2, S)]<int D>(Point<D> point)
          FVFEEC_LAMBDA { return load(x + point.cursor.i) * (y[point.cursor.j] * z[point.cursor.k]); });
}

/// A sum, for `reduce`. Rows are added with Kahan's correction, so that totals show the scheme's conservation
/// and not the summation's error.
template <class E>
struct Sum {
  E value;
  Pack row{};
  Pack total{};
  Pack lost{};

  template <class At>
  FVFEEC_INLINE void add(At point, PackMask inside) {
    row += inside ? to_pack(value.at(point)) : Pack{};
  }
  FVFEEC_INLINE void end_row() {
    const Pack term = row - lost;
    const Pack next = total + term;
    lost = (next - total) - term;
    total = next;
    row = Pack{};
  }
  FVFEEC_INLINE double result() const { return sum_of_lanes(total); }
};

/// A maximum, for `reduce`. It passes over NaN; a sum does not.
template <class E>
struct Maximum {
  E value;
  Pack largest = splat(-std::numeric_limits<double>::infinity());

  template <class At>
  FVFEEC_INLINE void add(At point, PackMask inside) {
    largest = max(inside ? to_pack(value.at(point)) : largest, largest);
  }
  FVFEEC_INLINE void end_row() {}
  FVFEEC_INLINE double result() const { return max_of_lanes(largest); }
};

template <Scalar F>
FVFEEC_INLINE auto sum_of(const F& f) {
  return Sum<std::decay_t<decltype(lift(f))>>{lift(f)};
}

template <Scalar F>
FVFEEC_INLINE auto max_of(const F& f) {
  return Maximum<std::decay_t<decltype(lift(f))>>{lift(f)};
}

/// The sum of `f` times its share of a cell: an integral, but for the cell's volume.
template <Scalar F>
FVFEEC_INLINE auto integral_of(const Grid& grid, const F& f) {
  return sum_of(f * share<kStaggerOf<F>>(grid));
}

/// The same for the sum of a vector's components, each with its own shares.
template <Vector V>
FVFEEC_INLINE auto integral_of(const Grid& grid, const V& v) {
  return sum_of(sum(by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto part = v[a] * share<kStaggerOf<std::decay_t<decltype(v[a])>>>(grid);
    return expression<kAnywhere>(part.at);
  })));
}

/// This rank's part of several reductions, in one pass.
template <class... Reductions>
FVFEEC_INLINE std::array<double, sizeof...(Reductions)> reduce(const Grid& grid, const Box& box,
                                                               Reductions... reductions) {
  for_each_pack(
      grid, box,
      [&](auto point) FVFEEC_LAMBDA {
        const PackMask inside = first_lanes(point.cursor.lanes);
        (reductions.add(point, inside), ...);
      },
      [&]() FVFEEC_LAMBDA { (reductions.end_row(), ...); });
  return {reductions.result()...};
}

/// The largest value of each expression on all ranks. Collective.
template <Scalar... F>
FVFEEC_INLINE std::array<double, sizeof...(F)> largest(const Grid& grid, const F&... f) {
  auto found = reduce(grid, grid.box(), max_of(f)...);
  grid.comm().sum_and_max(found, 0);
  return found;
}

}  // namespace fvfeec
