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

template <Scalar F, int A>
FVFEEC_INLINE auto mean(const F& f, Axis<A> axis) {
  return between([](auto lower, auto upper) FVFEEC_LAMBDA { return halve(add(lower, upper)); }, f, axis);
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

template <Scalar F, int A>
FVFEEC_INLINE auto diff(const F& f, Axis<A> /*axis*/) {
  return expression<kStaggerOf<F> ^ edge(A)>([e = lift(f)](auto point) FVFEEC_LAMBDA {
    if constexpr (decltype(point)::varies(A)) {
      return scale(subtract(across<A, 1>(e, point), across<A, 0>(e, point)),
                   point.template inverse_spacing<A>());
    } else {
      return Zero{};
    }
  });
}

}  // namespace fvfeec
