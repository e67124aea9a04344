#pragma once

#include <type_traits>

#include "kernel/pack.hpp"

// What an expression gives at a point: a Pack, or one of these, whose type saves arithmetic.
namespace fvfeec {

/// A difference along an axis that the grid lacks. The compiler may not drop a product with 0.0, so the
/// type does it: 1D and 2D pay nothing for their missing directions.
struct Zero {};

/// A flux along an axis that the grid lacks: neither computed nor stored.
struct Unused {};

/// `raw` / 2^N. Means leave their halving until the end, which changes no bit of the result.
template <int N>
struct Halved {
  static constexpr double kFactor = N >= 0 ? 1.0 / (1 << (N >= 0 ? N : 0)) : 1 << (N < 0 ? -N : 0);
  Pack raw;
};

FVFEEC_INLINE Pack to_pack(Pack a) { return a; }
FVFEEC_INLINE Pack to_pack(Zero /*a*/) { return Pack{}; }
template <int N>
FVFEEC_INLINE Pack to_pack(Halved<N> a) {
  return a.raw * Halved<N>::kFactor;
}

FVFEEC_INLINE Zero halve(Zero a) { return a; }
FVFEEC_INLINE Halved<1> halve(Pack a) { return {a}; }
template <int N>
FVFEEC_INLINE Halved<N + 1> halve(Halved<N> a) {
  return {a.raw};
}

/// The product with a number that does not change within a loop.
FVFEEC_INLINE Zero scale(Zero a, double /*factor*/) { return a; }
FVFEEC_INLINE Pack scale(Pack a, double factor) { return a * factor; }
template <int N>
FVFEEC_INLINE Pack scale(Halved<N> a, double factor) {
  return a.raw * (factor * Halved<N>::kFactor);
}

template <class T>
constexpr bool kIsZero = std::is_same_v<T, Zero>;
template <class T>
constexpr int kHalvings = 0;
template <int N>
inline constexpr int kHalvings<Halved<N>> = N;

FVFEEC_INLINE Pack raw(Pack a) { return a; }
template <int N>
FVFEEC_INLINE Pack raw(Halved<N> a) {
  return a.raw;
}

template <int N>
FVFEEC_INLINE auto halved(Pack a) {
  if constexpr (N == 0) {
    return a;
  } else {
    return Halved<N>{a};
  }
}

template <class A>
FVFEEC_INLINE auto negate(A a) {
  if constexpr (kIsZero<A>) {
    return a;
  } else {
    return halved<kHalvings<A>>(-raw(a));
  }
}

template <class A, class B>
FVFEEC_INLINE auto add(A a, B b) {
  if constexpr (kIsZero<A>) {
    return b;
  } else if constexpr (kIsZero<B>) {
    return a;
  } else if constexpr (kHalvings<A> == kHalvings<B>) {
    return halved<kHalvings<A>>(raw(a) + raw(b));
  } else {
    return to_pack(a) + to_pack(b);
  }
}

template <class A, class B>
FVFEEC_INLINE auto subtract(A a, B b) {
  return add(a, negate(b));
}

template <class A, class B>
FVFEEC_INLINE auto multiply(A a, B b) {
  if constexpr (kIsZero<A> || kIsZero<B>) {
    return Zero{};
  } else {
    return halved<kHalvings<A> + kHalvings<B>>(raw(a) * raw(b));
  }
}

template <class A, class B>
FVFEEC_INLINE auto divide(A a, B b) {
  if constexpr (kIsZero<A>) {
    return a;
  } else {
    return halved<kHalvings<A> - kHalvings<B>>(raw(a) / raw(b));
  }
}

}  // namespace fvfeec
