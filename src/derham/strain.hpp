#pragma once

#include "derham/complex.hpp"

namespace fvfeec {

// Strains, and the forces of stresses, which are minus their transposes. A rigid rotation about the axis of a
// curved grid has no strain, so no stress changes the angular momentum.

/// The derivative along axis b of component c of a velocity. Along c itself, it is its part of the
/// divergence.
template <Scalar U, int C, int B>
FVFEEC_INLINE auto strain(const U& u, Axis<C> c, Axis<B> b) {
  if constexpr (B == C) {
    return div_along(u, c);
  } else if constexpr (B > C) {
    return diff(u, b);
  } else {
    return times<Factor::arm>(diff(times<Factor::inverse_lever>(u, c), b), c);
  }
}

/// The divergence of a flux along axis b of component c of the momentum, in the form that conserves that
/// component times its lever.
template <Scalar F, int C, int B>
FVFEEC_INLINE auto momentum_divergence(const F& flux, Axis<C> c, Axis<B> b) {
  if constexpr (B >= C) {
    return div_along(flux, b);
  } else {
    return times<Factor::inverse_lever>(div_along(times<Factor::arm>(flux, c), b), c);
  }
}

/// The force on component c of a stress that goes with `strain`.
template <Scalar F, int C, int B>
FVFEEC_INLINE auto strain_force(const F& stress, Axis<C> c, Axis<B> b) {
  if constexpr (B == C) {
    return diff(stress, c);
  } else {
    return momentum_divergence(stress, c, b);
  }
}

/// What the flow along an axis adds to the divergence by widening the circles across it.
template <Scalar U, int A>
FVFEEC_INLINE auto hoop_strain(const U& u, Axis<A> a) {
  return if_mapped(div_along(u, a) - diff(u, a));
}

/// The force of a stress along an axis that exceeds the stress around it by `excess`.
template <Scalar F, int A>
FVFEEC_INLINE auto hoop_force(const F& excess, Axis<A> a) {
  const auto whole = difference(times<Factor::mean_kappa>(excess, a), a);
  return if_mapped(whole - diff(excess, a));
}

}  // namespace fvfeec
