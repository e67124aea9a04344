#pragma once

#include <algorithm>
#include <array>

#include "solvers/fourier/lanes.hpp"

namespace fvfeec::nested {

using Single = fourier::Simd<float>;
using Floats = Single::Lanes;
constexpr int kWidth = Single::kReals;
using UnalignedFloats [[gnu::aligned(sizeof(float))]] = Floats;

FVFEEC_INLINE Floats load(const float* from) { return *reinterpret_cast<const UnalignedFloats*>(from); }
FVFEEC_INLINE void store(Floats value, float* to) { *reinterpret_cast<UnalignedFloats*>(to) = value; }

/// Rounds `factor` times a row of doubles, and stores `finish(values, index)` of each register. The last one
/// is filled up with zeros, and stored whole.
template <class Finish>
FVFEEC_INLINE void narrow(int count, double factor, const double* from, float* to, const Finish& finish) {
  int n = 0;
  for (; n + kWidth <= count; n += kWidth) store(finish(Single::load_scaled(from + n, factor), n), to + n);
  if (n == count) return;
  std::array<double, kWidth> rest{};
  std::copy(from + n, from + count, rest.begin());
  store(finish(Single::load_scaled(rest.data(), factor), n), to + n);
}

}  // namespace fvfeec::nested
