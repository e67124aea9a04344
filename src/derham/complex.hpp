#pragma once

#include "derham/scales.hpp"

// The discrete de Rham complex of the paper's section 3.4:
//
//     nodes --grad--> edges --curl--> faces --div--> cells
//     nodes <--div--- edges <--curl-- faces <--grad-- cells
//
// With lumped mass matrices the second line is the transpose of the first, with a sign on grad and div.
namespace fvfeec {

template <Scalar F>
FVFEEC_INLINE auto grad(const F& f) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    if constexpr (is_staggered(kStaggerOf<F>, decltype(a)::kIndex)) {
      return times_kappa(difference(f, a), a);
    } else {
      return diff(f, a);
    }
  });
}

template <Vector V>
FVFEEC_INLINE auto curl(const V& v) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return over_kappa(difference(over_kappa(v[c], c), b) - difference(over_kappa(v[b], b), c), a);
  });
}

/// One component's part of the divergence.
template <Scalar F, int A>
FVFEEC_INLINE auto div_along(const F& f, Axis<A> a) {
  return difference(times_kappa(f, a), a);
}

template <Vector V>
FVFEEC_INLINE auto div(const V& v) {
  return sum(by_axis([&](auto a) FVFEEC_LAMBDA { return div_along(v[a], a); }));
}

/// The mean along axis c of a flux along axis a, such that its divergence is the mean of the flux's.
template <Scalar F, int A, int C>
FVFEEC_INLINE auto mean_flux(const F& flux, Axis<A> a, Axis<C> c) {
  if constexpr (C > A) {
    return mean(flux, c);  // along which kappa does not vary
  } else {
    return over_kappa(mean<(A == C ? Weights::linear : Weights::volume)>(times_kappa(flux, a), c), a);
  }
}

/// From nodes to edges: a scalar to all three, or each component of a vector to its own.
template <Weights Kind = Weights::volume, Operand F>
FVFEEC_INLINE auto to_edges(const F& f) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    static_assert(kStaggerOf<std::decay_t<decltype(component(f, a))>> == kNode);
    return mean<Kind>(component(f, a), a);
  });
}

/// From edges or faces to nodes, component by component.
template <Weights Kind = Weights::volume, Vector V>
FVFEEC_INLINE auto to_nodes(const V& v) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    constexpr Stagger kFrom = kStaggerOf<std::decay_t<decltype(v[a])>>;
    if constexpr (kFrom == edge(decltype(a)::kIndex)) {
      return mean<Kind>(v[a], a);
    } else {
      static_assert(kFrom == face(decltype(a)::kIndex));
      return mean<Kind>(mean<Kind>(v[a], a.next()), a.next().next());
    }
  });
}

/// The product of two vectors on edges, or on faces, at the nodes.
template <Vector V, Vector W>
FVFEEC_INLINE auto dot(const V& v, const W& w) {
  return sum(to_nodes(v * w));
}

}  // namespace fvfeec
