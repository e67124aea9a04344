#pragma once

#include <array>
#include <limits>

#include "kernel/loop.hpp"

namespace fvfeec {

namespace detail {

/// The product of a table along each axis, by local index.
template <Stagger S>
FVFEEC_INLINE auto product_of(const double* x, const double* y, const double* z) {
  return expression<S>([x, y, z]<int D>(Point<D> point) FVFEEC_LAMBDA {
    return load(x + point.cursor.i) * (y[point.cursor.j] * z[point.cursor.k]);
  });
}

}  // namespace detail

/// The volume of each own point, over that of the mean cell: see Grid::shares.
template <Stagger S>
FVFEEC_INLINE auto share(const Grid& grid) {
  return detail::product_of<S>(grid.shares(0, S), grid.shares(1, S), grid.shares(2, S));
}

/// See Grid::parts.
template <Stagger S>
FVFEEC_INLINE auto part(const Grid& grid) {
  return detail::product_of<S>(grid.parts(0, S), grid.parts(1, S), grid.parts(2, S));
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

namespace detail {

template <bool ByVolume, Operand F>
FVFEEC_INLINE auto weighted(const Grid& grid, const F& f) {
  if constexpr (Vector<F>) {
    return sum(by_axis(
        [&](auto a) FVFEEC_LAMBDA { return expression<kAnywhere>(weighted<ByVolume>(grid, f[a]).at); }));
  } else {
    return f * (ByVolume ? share<kStaggerOf<F>>(grid) : part<kStaggerOf<F>>(grid));
  }
}

}  // namespace detail

/// The sum of `f`, or of its components, times its share: an integral, but for the mean cell's volume.
template <Operand F>
FVFEEC_INLINE auto integral_of(const Grid& grid, const F& f) {
  return sum_of(detail::weighted<true>(grid, f));
}

/// The same as if all cells were alike. For errors, which matter as much in a small cell as in a large one.
template <Operand F>
FVFEEC_INLINE auto over_cells(const Grid& grid, const F& f) {
  return sum_of(detail::weighted<false>(grid, f));
}

/// This rank's part of several reductions, in one pass.
template <Grids For = Grids::all, class... Reductions>
FVFEEC_INLINE std::array<double, sizeof...(Reductions)> reduce(const Grid& grid, const Box& box,
                                                               Reductions... reductions) {
  for_each_pack<For>(
      grid, box,
      [&](auto point) FVFEEC_LAMBDA {
        const PackMask inside = first_lanes(point.cursor.lanes);
        (reductions.add(point, inside), ...);
      },
      [&]() FVFEEC_LAMBDA { (reductions.end_row(), ...); });
  return {reductions.result()...};
}

/// The largest value of each expression on all ranks. Collective.
template <Grids For = Grids::all, Scalar... F>
FVFEEC_INLINE std::array<double, sizeof...(F)> largest(const Grid& grid, const F&... f) {
  auto found = reduce<For>(grid, grid.box(), max_of(f)...);
  grid.comm().sum_and_max(found, 0);
  return found;
}

}  // namespace fvfeec
