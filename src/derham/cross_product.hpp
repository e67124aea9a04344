#pragma once

#include "derham/complex.hpp"

namespace fvfeec {

// The paper's P: v -> v x B from edges to edges, and the Lorentz force -P^T J. On a uniform grid the compact
// and the orthogonal product are antisymmetric, so the force is J x B with the same product.
//
// On a mapped grid they multiply in flux form. Then a flow without divergence does not compress a guide
// field, and a rigid rotation bends no field line.

/// Component b of a velocity in flux form, on the faces across the third axis.
template <Scalar V, int B, int A>
FVFEEC_INLINE auto carrying(const V& v, Axis<B> b, Axis<A> a) {
  return mean<turning(B)>(times_kappa(v, b), a);
}

/// Its transpose.
template <Scalar F, int B, int A>
FVFEEC_INLINE auto carried_force(const F& f, Axis<B> b, Axis<A> a) {
  return times_kappa(transposed_mean<turning(B)>(f, a), b);
}

/// Component a of a current in flux form, on the faces across the third axis.
template <Scalar F, int A, int B>
FVFEEC_INLINE auto crossing(const F& current, Axis<A> a, Axis<B> b) {
  return transposed_mean<Weights::linear>(times_kappa(current, a), b);
}

/// v x B with B on faces.
template <Vector V>
FVFEEC_INLINE auto cross(const V& v, const FaceField& B) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto term = [&](auto b, auto c) FVFEEC_LAMBDA {
      return mean<Weights::linear>(carrying(v[b], b, a) * times_kappa(B[c], c), b);
    };
    return times_kappa(term(a.next(), a.next().next()) - term(a.next().next(), a.next()), a);
  });
}

template <Vector V>
FVFEEC_INLINE auto lorentz_force(const V& J, const FaceField& B) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto term = [&](auto b, auto c) FVFEEC_LAMBDA {
      return carried_force(crossing(J[b], b, a) * times_kappa(B[c], c), a, b);
    };
    return term(a.next(), a.next().next()) - term(a.next().next(), a.next());
  });
}

/// E x B. Its divergence closes the budget of magnetic energy node by node: it is B . curl E - E . curl B
/// exactly.
template <Vector V>
FVFEEC_INLINE auto poynting_flux(const V& E, const FaceField& B) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto term = [&](auto b, auto c) FVFEEC_LAMBDA {
      return mean(mean<Weights::linear>(over_kappa(E[b], b), a) * over_kappa(B[c], c), b);
    };
    return over_kappa(term(a.next(), a.next().next()) - term(a.next().next(), a.next()), a);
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

template <Vector V>
FVFEEC_INLINE auto flux_form(const V& v) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return times_kappa(v[a], a); });
}

/// The paper's P_1(B), at the nodes and in flux form.
FVFEEC_INLINE auto project(const FaceField& B) {
  return to_nodes<Weights::linear>(to_edges<Weights::linear>(to_nodes(flux_form(B))));
}

/// v x B with B from `project`: the orthogonality-preserving product, for which B . (v x B) sums to zero.
template <Vector V>
FVFEEC_INLINE auto cross(const V& v, const NodeVectorField& B) {
  const auto flow = to_nodes<Weights::linear>(flux_form(v));
  const auto product = cross_at_nodes(flow, B);
  return by_axis([&]<int A>(Axis<A> a) FVFEEC_LAMBDA {
    if constexpr (A == 2) {
      return times_kappa(mean(product[a], a), a);
    } else {
      // The gas on an axis turns as that beside it does.
      const auto on_axis =
          mean<turning(A + 1)>(flow[a.next()], a) * mean<Weights::axis>(B[a.next().next()], a);
      return times_kappa(mean(product[a], a) + if_mapped(on_axis), a);
    }
  });
}

template <Vector V>
FVFEEC_INLINE auto lorentz_force(const V& J, const NodeVectorField& B) {
  const auto current = flux_form(J);
  const auto product = cross_at_nodes(to_nodes(current), B);
  return by_axis([&]<int C>(Axis<C> c) FVFEEC_LAMBDA {
    if constexpr (C == 0) {
      return times_kappa(transposed_mean<Weights::linear>(product[c], c), c);
    } else {
      constexpr Axis<C - 1> a;
      const auto on_axis = transposed_mean<turning(C)>(current[a] * mean<Weights::axis>(B[c.next()], a), a);
      return times_kappa(transposed_mean<Weights::linear>(product[c] - if_mapped(on_axis), c), c);
    }
  });
}

/// B for the balanced product, which multiplies where E and J live. The part of its force that the magnetic
/// pressure stands for is exactly the gradient of `magnetic_energy`, so the gas can balance it.
struct Balanced {
  const FaceField& B;
};

template <Vector V>
FVFEEC_INLINE auto cross(const V& v, const Balanced& field) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto term = [&](auto b, auto c) FVFEEC_LAMBDA {
      return mean<Weights::linear>(times_kappa(carrying(v[b], b, a), c), b) *
             mean<Weights::plain>(field.B[c], b);
    };
    return times_kappa(term(a.next(), a.next().next()) - term(a.next().next(), a.next()), a);
  });
}

template <Vector V>
FVFEEC_INLINE auto lorentz_force(const V& J, const Balanced& field) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto term = [&](auto b, auto c) FVFEEC_LAMBDA {
      return carried_force(times_kappa(crossing(J[b] * mean<Weights::plain>(field.B[c], a), b, a), c), a, b);
    };
    return term(a.next(), a.next().next()) - term(a.next().next(), a.next());
  });
}

}  // namespace fvfeec
