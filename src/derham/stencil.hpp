#pragma once

#include "kernel/expression.hpp"

// Every stencil here moves a quantity half a cell along one axis. Whether that is up or down in index
// follows from where the quantity lives, so an operator and its transpose are written alike.
namespace fvfeec {

/// The value of `e` at one of its points along axis A: N = 0 is half a cell below `point`, N = 1 half a cell
/// above.
template <int A, int N, class E, class At>
FVFEEC_INLINE auto across(const E& e, At point) {
  return e.at(point.template moved<A, N - (is_staggered(E::kStagger, A) ? 1 : 0)>());
}

/// `rule(lower, upper)` of the two values half a cell away; along a missing axis, the value itself.
template <class Rule, Scalar F, int A>
FVFEEC_INLINE auto between(const Rule& rule, const F& f, Axis<A> /*axis*/) {
  return expression<kStaggerOf<F> ^ edge(A)>([rule, e = lift(f)](auto point) FVFEEC_LAMBDA {
    if constexpr (decltype(point)::varies(A)) {
      return rule(across<A, 0>(e, point), across<A, 1>(e, point));
    } else {
      return e.at(point);
    }
  });
}

namespace detail {

template <Weights Kind, bool Transposed, Scalar F, int A>
FVFEEC_INLINE auto weighted_mean(const F& f, Axis<A> /*axis*/) {
  constexpr Stagger kTo = kStaggerOf<F> ^ edge(A);
  return expression<kTo>([e = lift(f)]<class At>(At point) FVFEEC_LAMBDA {
    if constexpr (At::kIsMapped) {
      const Pack lower = to_pack(across<A, 0>(e, point));
      const Pack upper = to_pack(across<A, 1>(e, point));
      const auto of_lower = point.template entry<Metric::column(Kind, 0, Transposed), A, kTo>();
      const auto of_upper = point.template entry<Metric::column(Kind, 1, Transposed), A, kTo>();
      if constexpr (Kind == Weights::axis) {
        // Away from the axis, it may read what has no value.
        return (of_lower - Pack{} != 0 ? of_lower * lower : Pack{}) +
               (of_upper - Pack{} != 0 ? of_upper * upper : Pack{});
      } else if constexpr (Kind == Weights::volume) {
        return lower + of_upper * (upper - lower);  // keeps a constant to the last bit
      } else {
        return of_lower * lower + of_upper * upper;
      }
    } else if constexpr (Kind == Weights::axis) {
      return Zero{};
    } else if constexpr (At::varies(A)) {
      return halve(add(across<A, 0>(e, point), across<A, 1>(e, point)));
    } else {
      return e.at(point);
    }
  });
}

}  // namespace detail

template <Weights Kind = Weights::volume, Scalar F, int A>
FVFEEC_INLINE auto mean(const F& f, Axis<A> axis) {
  return detail::weighted_mean<Kind, false>(f, axis);
}

/// The transpose of that mean, which is one too, and on a uniform grid the same.
template <Weights Kind, Scalar F, int A>
FVFEEC_INLINE auto transposed_mean(const F& f, Axis<A> axis) {
  return detail::weighted_mean<Kind, Kind != Weights::volume>(f, axis);
}

/// A constant is its own mean, so a kernel is written once for a coefficient that may be one.
template <int A>
FVFEEC_INLINE double mean(double constant, Axis<A> /*axis*/) {
  return constant;
}

template <Scalar F, int A>
FVFEEC_INLINE auto larger(const F& f, Axis<A> axis) {
  return between([](auto lower, auto upper) FVFEEC_LAMBDA { return max(to_pack(lower), to_pack(upper)); }, f,
                 axis);
}

template <Scalar F, int A>
FVFEEC_INLINE auto smaller(const F& f, Axis<A> axis) {
  return between([](auto lower, auto upper) FVFEEC_LAMBDA { return min(to_pack(lower), to_pack(upper)); }, f,
                 axis);
}

/// The value half a cell below along an axis if N = 0, and half a cell above if N = 1.
template <int N, Scalar F, int A>
FVFEEC_INLINE auto half_cell(const F& f, Axis<A> axis) {
  return between([](auto lower, auto upper) FVFEEC_LAMBDA { return to_pack(N == 0 ? lower : upper); }, f,
                 axis);
}

/// The sum of a point's two neighbours along an axis.
template <Scalar F, int A>
FVFEEC_INLINE auto of_both_neighbours(const F& f, Axis<A> axis) {
  return half_cell<0>(half_cell<0>(f, axis), axis) + half_cell<1>(half_cell<1>(f, axis), axis);
}

/// The least value at a point and its two neighbours along an axis.
template <Scalar F, int A>
FVFEEC_INLINE auto least_of_three(const F& f, Axis<A> axis) {
  return smaller(smaller(f, axis), axis);
}

/// The same along all axes, without the diagonals.
template <Scalar F>
FVFEEC_INLINE auto least_nearby(const F& f) {
  return min(least_of_three(f, Axis<0>{}), min(least_of_three(f, Axis<1>{}), least_of_three(f, Axis<2>{})));
}

template <Scalar F>
FVFEEC_INLINE auto most_nearby(const F& f) {
  return -least_nearby(-f);
}

namespace detail {

template <bool OverLength, Scalar F, int A>
FVFEEC_INLINE auto quotient(const F& f, Axis<A> /*axis*/) {
  constexpr Stagger kTo = kStaggerOf<F> ^ edge(A);
  return expression<kTo>([e = lift(f)]<class At>(At point) FVFEEC_LAMBDA {
    if constexpr (!At::varies(A)) {
      return Zero{};
    } else {
      const auto step = subtract(across<A, 1>(e, point), across<A, 0>(e, point));
      if constexpr (!At::kIsMapped) {
        return scale(step, point.template inverse_spacing<A>());
      } else if constexpr (OverLength) {
        return to_pack(step) * point.template inverse_length<A, kTo>();
      } else {
        return to_pack(step) * point.template scale<Scale::inverse_volume, A, kTo>();
      }
    }
  });
}

}  // namespace detail

/// The difference over the length.
template <Scalar F, int A>
FVFEEC_INLINE auto diff(const F& f, Axis<A> axis) {
  return detail::quotient<true>(f, axis);
}

/// The D of mesh/metric.hpp. On a Cartesian grid it is `diff`.
template <Scalar F, int A>
FVFEEC_INLINE auto difference(const F& f, Axis<A> axis) {
  return detail::quotient<false>(f, axis);
}

}  // namespace fvfeec
