#pragma once

#include "derham/stencil.hpp"

// The discrete de Rham complex of the paper's section 3.4:
//
//     nodes --grad--> edges --curl--> faces --div--> cells
//     nodes <--div--- edges <--curl-- faces <--grad-- cells
//
// With lumped mass matrices the second line is the transpose of the first, with a sign on grad and div.
namespace fvfeec {

template <Scalar F>
FVFEEC_INLINE auto grad(const F& f) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return diff(f, a); });
}

template <Vector V>
FVFEEC_INLINE auto curl(const V& v) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return diff(v[c], b) - diff(v[b], c);
  });
}

template <Vector V>
FVFEEC_INLINE auto div(const V& v) {
  return sum(by_axis([&](auto a) FVFEEC_LAMBDA { return diff(v[a], a); }));
}

/// From nodes to edges: a scalar to all three, or each component of a vector to its own.
template <Operand F>
FVFEEC_INLINE auto to_edges(const F& f) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    static_assert(kStaggerOf<std::decay_t<decltype(component(f, a))>> == kNode);
    return mean(component(f, a), a);
  });
}

/// From edges or faces to nodes, component by component.
template <Vector V>
FVFEEC_INLINE auto to_nodes(const V& v) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    constexpr Stagger kFrom = kStaggerOf<std::decay_t<decltype(v[a])>>;
    if constexpr (kFrom == edge(decltype(a)::kIndex)) {
      return mean(v[a], a);
    } else {
      static_assert(kFrom == face(decltype(a)::kIndex));
      return mean(mean(v[a], a.next()), a.next().next());
    }
  });
}

/// The product of two vectors on edges, or on faces, at the nodes.
template <Vector V, Vector W>
FVFEEC_INLINE auto dot(const V& v, const W& w) {
  return sum(to_nodes(v * w));
}

}  // namespace fvfeec
