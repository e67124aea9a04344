#pragma once

#include "derham/stencil.hpp"
#include "physics/limiter.hpp"

// Values of `f` at the interfaces between its points along an axis. `weight` lives where `f` does, and scales
// its slopes: 1 in smooth flow, 0 at a strong shock.
namespace fvfeec {
namespace detail {

/// Reconstructs from below where `from_below`, and from above elsewhere. Choosing the side first halves the
/// work.
template <int A, class Slopes, class F, class Weight, class At>
FVFEEC_INLINE Pack one_side(const Slopes& limiter, const F& f, const Weight& weight, PackMask from_below,
                            At point) {
  const auto pick = [&]<int N>(const auto& e) FVFEEC_LAMBDA {
    return from_below ? to_pack(across<A, N>(e, point)) : to_pack(across<A, 1 - N>(e, point));
  };
  const Row row{pick.template operator()<-2>(f), pick.template operator()<-1>(f),
                pick.template operator()<0>(f), pick.template operator()<1>(f),
                pick.template operator()<2>(f)};
  return row.middle + pick.template operator()<0>(weight) * limiter.half_slope(row);
}

/// The five values about the point `Centre` of `across`, in steps of `Step`.
template <int A, int Centre, int Step, class F, class At>
FVFEEC_INLINE Row row_about(const F& f, At point) {
  return {across<A, Centre - 2 * Step>(f, point), across<A, Centre - Step>(f, point),
          across<A, Centre>(f, point), across<A, Centre + Step>(f, point),
          across<A, Centre + 2 * Step>(f, point)};
}

}  // namespace detail

/// `rule(below, above)` of the values on the two sides of each interface.
template <class Rule, Scalar F, Scalar Weight, int A>
FVFEEC_INLINE auto both_sides(const Rule& rule, const Limiter& limiter, const F& f, const Weight& weight,
                              Axis<A> /*axis*/) {
  static_assert(kStaggerOf<F> == kStaggerOf<Weight>);
  return expression<kStaggerOf<F> ^ edge(A)>(
      [rule, limiter, e = lift(f), k = lift(weight)](auto point) FVFEEC_LAMBDA {
        const Row below = detail::row_about<A, 0, 1>(e, point);
        const Row above = detail::row_about<A, 1, -1>(e, point);
        return rule(below.middle + across<A, 0>(k, point) * limiter.half_slope(below),
                    above.middle + across<A, 1>(k, point) * limiter.half_slope(above));
      });
}

/// From the side that `wind`, which lives on the interfaces, comes from.
template <class Slopes, Scalar F, Scalar Weight, Scalar Wind, int A>
FVFEEC_INLINE auto upwind(const Slopes& limiter, const F& f, const Weight& weight, const Wind& wind,
                          Axis<A> /*axis*/) {
  static_assert(kStaggerOf<F> == kStaggerOf<Weight> && kStaggerOf<Wind> == (kStaggerOf<F> ^ edge(A)));
  return expression<kStaggerOf<Wind>>(
      [limiter, e = lift(f), k = lift(weight), w = lift(wind)](auto point) FVFEEC_LAMBDA {
        if constexpr (decltype(point)::varies(A)) {
          return detail::one_side<A>(limiter, e, k, raw(w.at(point)) > 0, point);
        } else {
          return e.at(point);
        }
      });
}

/// From the nodes to all edges.
template <class Slopes>
FVFEEC_INLINE auto upwind(const Slopes& limiter, const NodeField& f, const NodeField& weight,
                          const EdgeField& wind) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return upwind(limiter, f, weight, wind[a], a); });
}

/// The value at the point that `wind` comes from: upwinding of first order.
template <Scalar F, Scalar Wind, int A>
FVFEEC_INLINE auto donor(const F& f, const Wind& wind, Axis<A> /*axis*/) {
  static_assert(kStaggerOf<Wind> == (kStaggerOf<F> ^ edge(A)));
  return expression<kStaggerOf<Wind>>([e = lift(f), w = lift(wind)](auto point) FVFEEC_LAMBDA {
    if constexpr (decltype(point)::varies(A)) {
      return to_pack(w.at(point)) > 0 ? to_pack(across<A, 0>(e, point)) : to_pack(across<A, 1>(e, point));
    } else {
      return e.at(point);
    }
  });
}

template <Scalar F, Vector Wind>
FVFEEC_INLINE auto donor(const F& f, const Wind& wind) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return donor(f, wind[a], a); });
}

/// Row::smooth_bend along an axis, at the nodes.
template <int A>
FVFEEC_INLINE auto smooth_bend(const NodeField& f, Axis<A> /*axis*/) {
  return expression<kNode>([e = lift(f)](auto point) FVFEEC_LAMBDA {
    return detail::row_about<A, 0, 1>(e, point).smooth_bend(kAlikeWithinBounds);
  });
}

/// The limited derivative of `f`, where `f` lives.
template <Scalar F, int A>
FVFEEC_INLINE auto slope(const Limiter& limiter, const F& f, Axis<A> /*axis*/) {
  return expression<kStaggerOf<F>>([limiter, e = lift(f)](auto point) FVFEEC_LAMBDA {
    if constexpr (decltype(point)::varies(A)) {
      constexpr int kHere = is_staggered(kStaggerOf<F>, A) ? 1 : 0;
      return 2 * point.template inverse_spacing<A>() *
             limiter.half_slope(detail::row_about<A, kHere, 1>(e, point));
    } else {
      return Zero{};
    }
  });
}

}  // namespace fvfeec
