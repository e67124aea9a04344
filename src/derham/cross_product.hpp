#pragma once

#include "derham/complex.hpp"

// The paper's P: v -> v x B from edges to edges. Both forms are antisymmetric, so the Lorentz force -P^T J is
// J x B with the same product.
namespace fvfeec {

/// v x B with B on faces. With v = E it is the Poynting flux, whose divergence closes the budget of magnetic
/// energy node by node: div(E x B) = B . curl E - E . curl B holds exactly.
template <Vector V>
FVFEEC_INLINE auto cross(const V& v, const FaceField& B) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return mean(mean(v[b], a) * B[c], b) - mean(mean(v[c], a) * B[b], c);
  });
}

/// The plain product of two vectors at the nodes.
template <Vector V, Vector W>
FVFEEC_INLINE auto cross_at_nodes(const V& v, const W& w) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return v[b] * w[c] - v[c] * w[b];
  });
}

/// v x B with B from `project`: the orthogonality-preserving product, for which B . (v x B) sums to zero.
template <Vector V>
FVFEEC_INLINE auto cross(const V& v, const NodeVectorField& B) {
  return to_edges(cross_at_nodes(to_nodes(v), B));
}

/// The paper's P_1(B), at the nodes.
FVFEEC_INLINE auto project(const FaceField& B) { return to_nodes(to_edges(to_nodes(B))); }

}  // namespace fvfeec
