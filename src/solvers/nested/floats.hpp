#pragma once

#include <cstring>

#include "kernel/pack.hpp"

namespace fvfeec::nested {

constexpr int kWidth = 2 * kLanes;
using Floats = float __attribute__((vector_size(sizeof(Pack))));
using UnalignedFloats [[gnu::aligned(sizeof(float))]] = Floats;

FVFEEC_INLINE Floats load(const float* from) { return *reinterpret_cast<const UnalignedFloats*>(from); }
FVFEEC_INLINE void store(Floats value, float* to) { *reinterpret_cast<UnalignedFloats*>(to) = value; }

using Doubles = double __attribute__((vector_size(2 * sizeof(Pack))));

/// Rounds `factor` times a row of doubles, and stores `finish(values, index)` of each register. The last one
/// is filled up with zeros, and stored whole.
template <class Finish>
FVFEEC_INLINE void narrow(int count, double factor, const double* from, float* to, const Finish& finish) {
  const auto round = [&](int n, int lanes) FVFEEC_LAMBDA {
    Doubles values{};
    std::memcpy(&values, from + n, lanes * sizeof(double));
    store(finish(__builtin_convertvector(factor * values, Floats), n), to + n);
  };
  int n = 0;
  for (; n + kWidth <= count; n += kWidth) round(n, kWidth);
  if (n < count) round(n, count - n);
}

/// Sets a row of doubles to `factor` times one of floats.
FVFEEC_INLINE void widen(int count, double factor, const float* from, double* to) {
  const auto write = [&](int n, int lanes) FVFEEC_LAMBDA {
    const Doubles values = factor * __builtin_convertvector(load(from + n), Doubles);
    std::memcpy(to + n, &values, lanes * sizeof(double));
  };
  int n = 0;
  for (; n + kWidth <= count; n += kWidth) write(n, kWidth);
  if (n < count) write(n, count - n);
}

}  // namespace fvfeec::nested
