#pragma once

#include "derham/complex.hpp"

// The paper's P: v -> v x B from edges to edges, and the Lorentz force -P^T J.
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

/// Both of the paper's forms are antisymmetric, so the force is J x B with the same product.
template <Vector V, Vector Factor>
FVFEEC_INLINE auto lorentz_force(const V& J, const Factor& B) {
  return cross(J, B);
}

/// B for the balanced product, which multiplies where E and J live. The part of its force that the magnetic
/// pressure stands for is exactly the gradient of `magnetic_energy`, so the gas can balance it.
struct Balanced {
  const FaceField& B;
};

template <Vector V>
FVFEEC_INLINE auto cross(const V& v, const Balanced& field) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return mean(mean(v[b], a), b) * mean(field.B[c], b) - mean(mean(v[c], a), c) * mean(field.B[b], c);
  });
}

template <Vector V>
FVFEEC_INLINE auto lorentz_force(const V& J, const Balanced& field) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return mean(mean(J[b] * mean(field.B[c], a), b) - mean(J[c] * mean(field.B[b], a), c), a);
  });
}

/// The paper's P_1(B), at the nodes.
FVFEEC_INLINE auto project(const FaceField& B) { return to_nodes(to_edges(to_nodes(B))); }

}  // namespace fvfeec
