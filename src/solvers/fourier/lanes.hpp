#pragma once

#include <cstdint>
#include <cstring>
#include <utility>

#include "kernel/permute.hpp"

namespace fvfeec::fourier {

template <int N, class Visit>
FVFEEC_INLINE void unrolled(const Visit& visit) {
  [&]<int... I>(std::integer_sequence<int, I...>) FVFEEC_LAMBDA { (visit(I), ...); }
  (std::make_integer_sequence<int, N>{});
}

template <class Real>
struct LaneTypes;
template <>
struct LaneTypes<double> {
  using Lanes = Pack;
  using Index = PackMask;
  using Doubles = Pack;
};
template <>
struct LaneTypes<float> {
  using Lanes = float __attribute__((vector_size(sizeof(Pack))));
  using Index = std::int32_t __attribute__((vector_size(sizeof(Pack))));
  using Doubles = double __attribute__((vector_size(2 * sizeof(Pack))));
};

/// One vector register of complex numbers, each real part followed by its imaginary part.
template <class Real>
struct Simd {
  using Lanes = typename LaneTypes<Real>::Lanes;
  using Index = typename LaneTypes<Real>::Index;
  using Doubles = typename LaneTypes<Real>::Doubles;
  static constexpr int kReals = sizeof(Lanes) / sizeof(Real);
  static constexpr int kComplex = kReals / 2;

  static FVFEEC_INLINE Lanes load(const Real* from) {
    Lanes value;
    std::memcpy(&value, from, sizeof(value));
    return value;
  }
  static FVFEEC_INLINE void store(Lanes value, Real* to) { std::memcpy(to, &value, sizeof(value)); }

  /// The scale keeps any system of units within the range of Real.
  static FVFEEC_INLINE Lanes load_scaled(const double* from, double scale) {
    Doubles value;
    std::memcpy(&value, from, sizeof(value));
    return __builtin_convertvector(value * scale, Lanes);
  }
  static FVFEEC_INLINE void store_scaled(Lanes value, double scale, double* to) {
    const Doubles scaled = __builtin_convertvector(value, Doubles) * scale;
    std::memcpy(to, &scaled, sizeof(scaled));
  }

  /// The lanes whose values are `rule(0)`, `rule(1)` and so on.
  template <class Result, class Rule>
  static FVFEEC_INLINE Result generate(Rule rule) {
    return [&]<int... N>(std::integer_sequence<int, N...>) FVFEEC_LAMBDA { return Result{rule(N)...}; }
    (std::make_integer_sequence<int, kReals>{});
  }
  template <class Rule>
  static FVFEEC_INLINE Lanes pick(Lanes low, Lanes high, Rule rule) {
    return permute(low, high, generate<Index>(rule));
  }

  static FVFEEC_INLINE Lanes conjugate(Lanes z) {
    return z * generate<Lanes>([](int n) FVFEEC_LAMBDA { return static_cast<Real>(n % 2 == 0 ? 1 : -1); });
  }
  /// z times -i.
  static FVFEEC_INLINE Lanes turn(Lanes z) {
    return conjugate(pick(z, z, [](int n) FVFEEC_LAMBDA { return n ^ 1; }));
  }
  static FVFEEC_INLINE Lanes reverse(Lanes z) {
    return pick(z, z, [](int n) FVFEEC_LAMBDA { return (kReals - 1 - n) ^ 1; });
  }
};

/// Sets a row of Real to `factor` times one of doubles.
template <class Real>
FVFEEC_INLINE void narrow(std::ptrdiff_t count, double factor, const double* from, Real* to) {
  using S = Simd<Real>;
  std::ptrdiff_t n = 0;
  for (; n + S::kReals <= count; n += S::kReals) S::store(S::load_scaled(from + n, factor), to + n);
  for (; n < count; ++n) to[n] = static_cast<Real>(factor * from[n]);
}

/// The reverse.
template <class Real>
FVFEEC_INLINE void widen(std::ptrdiff_t count, double factor, const Real* from, double* to) {
  using S = Simd<Real>;
  std::ptrdiff_t n = 0;
  for (; n + S::kReals <= count; n += S::kReals) S::store_scaled(S::load(from + n), factor, to + n);
  for (; n < count; ++n) to[n] = factor * from[n];
}

}  // namespace fvfeec::fourier
