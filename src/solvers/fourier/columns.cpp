#include "solvers/fourier/columns.hpp"

#include <algorithm>

#include "solvers/fourier/lanes.hpp"

namespace fvfeec::fourier {
namespace {

constexpr int kSkew = 5;  // registers between the columns, so that they do not share cache sets

template <class Real>
void copy(const Real* from, std::ptrdiff_t from_stride, int count, Real* to, std::ptrdiff_t to_stride) {
#pragma GCC unroll 4
  for (int n = 0; n < count; ++n)
    Simd<Real>::store(Simd<Real>::load(from + n * from_stride), to + n * to_stride);
}

}  // namespace

template <class Real>
Columns<Real>::Columns(const Period& period)
    : period_(period),
      buffer_(4 * sizeof(Pack) * (period.length() + kSkew)),
      plan_(period.length(), Simd<Real>::kComplex, Simd<Real>::kComplex, 1, values(), waves(0)) {}

template <class Real>
Real* Columns<Real>::waves(int component) const {
  return buffer_.as<Real>() + std::ptrdiff_t{component} * (period_.length() + kSkew) * Simd<Real>::kReals;
}

template <class Real>
void Columns<Real>::forward(const Real* column, std::ptrdiff_t stride, Mirror mirror, Real* waves) const {
  using S = Simd<Real>;
  Real* whole = values();
  if (period_.mirrored) {
    const auto sign = static_cast<Real>(mirror.sign);
    for (int n = 0, points = mirror.points(period_); n < points; ++n) {
      const auto value = S::load(column + n * stride);
      const int image = mirror.image(period_, n);
      S::store(value, whole + n * S::kReals);
      S::store((image == n ? 1 + sign : sign) * value, whole + image * S::kReals);
    }
  } else {
    copy(column, stride, period_.cells, whole, S::kReals);
  }
  plan_.forward(whole, waves);
}

template <class Real>
void Columns<Real>::backward(Real* waves, Mirror mirror, Real* column, std::ptrdiff_t stride) const {
  using S = Simd<Real>;
  Real* whole = values();
  if (!period_.mirrored) {
    plan_.backward(waves, whole);
    copy<Real>(whole, S::kReals, period_.cells, column, stride);
    return;
  }
  // Folding the result restores the upper half of the waves, and counts these two twice.
  for (Real* wave : {waves, waves + period_.cells * S::kReals}) S::store(S::load(wave) / 2, wave);
  std::fill(waves + period_.slots() * S::kReals, waves + period_.length() * S::kReals, Real{0});
  plan_.backward(waves, whole);
  const auto sign = static_cast<Real>(mirror.sign);
  S::store(typename S::Lanes{}, column + period_.cells * stride);
  for (int n = 0, points = mirror.points(period_); n < points; ++n) {
    S::store(S::load(whole + n * S::kReals) + sign * S::load(whole + mirror.image(period_, n) * S::kReals),
             column + n * stride);
  }
}

template <class Real>
void Columns<Real>::forward_in_place(Real* column, std::ptrdiff_t stride, Mirror mirror) const {
  forward(column, stride, mirror, waves(0));
  copy<Real>(waves(0), Simd<Real>::kReals, period_.slots(), column, stride);
}

template <class Real>
void Columns<Real>::backward_in_place(Real* column, std::ptrdiff_t stride, Mirror mirror) const {
  copy<Real>(column, stride, period_.slots(), waves(0), Simd<Real>::kReals);
  backward(waves(0), mirror, column, stride);
}

template class Columns<float>;
template class Columns<double>;

}  // namespace fvfeec::fourier
