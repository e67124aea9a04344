#include "solvers/fourier/rows.hpp"

#include <algorithm>

#include "solvers/fourier/lanes.hpp"

namespace fvfeec::fourier {
namespace {

constexpr int kMargin = 8;  // complex numbers beside a line, which whole registers may touch
constexpr int kBatch = 4;

/// Calls `visit` with the start of each run of `width` entries; the last may overlap the one before.
template <class Visit>
FVFEEC_INLINE void for_each_run(int count, int width, const Visit& visit) {
  for (int n = 0; n < count; n += width) visit(std::min(n, count - width));
}

/// z = scale (a + i b)
template <class Real>
void join(const double* a, const double* b, int length, double scale, Real* z) {
  using S = Simd<Real>;
  if (length < S::kReals) {
    for (int n = 0; n < 2 * length; ++n) z[n] = static_cast<Real>(scale * (n % 2 == 0 ? a : b)[n / 2]);
    return;
  }
  for_each_run(length, S::kReals, [&](std::ptrdiff_t n) FVFEEC_LAMBDA {
    const auto re = S::load_scaled(a + n, scale);
    const auto im = S::load_scaled(b + n, scale);
    S::store(S::pick(re, im, [](int m) { return m / 2 + m % 2 * S::kReals; }), z + 2 * n);
    S::store(S::pick(re, im, [](int m) { return S::kComplex + m / 2 + m % 2 * S::kReals; }),
             z + 2 * n + S::kReals);
  });
}

/// a + i b = scale z
template <class Real>
void part(const Real* z, int length, double scale, double* a, double* b) {
  using S = Simd<Real>;
  if (length < S::kReals) {
    for (int n = 0; n < 2 * length; ++n) (n % 2 == 0 ? a : b)[n / 2] = scale * z[n];
    return;
  }
  for_each_run(length, S::kReals, [&](std::ptrdiff_t n) FVFEEC_LAMBDA {
    const auto low = S::load(z + 2 * n);
    const auto high = S::load(z + 2 * n + S::kReals);
    S::store_scaled(S::pick(low, high, [](int m) { return 2 * m; }), scale, a + n);
    S::store_scaled(S::pick(low, high, [](int m) { return 2 * m + 1; }), scale, b + n);
  });
}

/// From the transform of a + i b to twice those of a and b, which may be null. What fills up the last
/// register is never used.
template <class Real>
void untangle(Real* z, int length, Real* a, Real* b) {
  using S = Simd<Real>;
  std::copy_n(z, 2, z + 2 * length);
  for (std::ptrdiff_t k = 0; k <= length / 2; k += S::kComplex) {
    const auto wave = S::load(z + 2 * k);
    const auto opposite = S::conjugate(S::reverse(S::load(z + 2 * (length - k - S::kComplex + 1))));
    S::store(wave + opposite, a + 2 * k);
    if (b != nullptr) S::store(S::turn(wave - opposite), b + 2 * k);
  }
}

template <class Real>
void tangle(const Real* a, const Real* b, int length, Real* z) {
  using S = Simd<Real>;
  for (std::ptrdiff_t k = 0; k <= length / 2; k += S::kComplex) {
    S::store(S::load(a + 2 * k) - S::turn(S::load(b + 2 * k)), z + 2 * k);
  }
  const int opposites = (length - 1) / 2;
  if (opposites < S::kComplex) {
    for (std::ptrdiff_t k = 1; k <= opposites; ++k) {
      z[2 * (length - k)] = a[2 * k] + b[2 * k + 1];
      z[2 * (length - k) + 1] = b[2 * k] - a[2 * k + 1];
    }
    return;
  }
  for_each_run(opposites, S::kComplex, [&](std::ptrdiff_t n) FVFEEC_LAMBDA {
    const auto wave = S::load(a + 2 * n + 2) + S::turn(S::load(b + 2 * n + 2));
    S::store(S::conjugate(S::reverse(wave)), z + 2 * (length - n - S::kComplex));
  });
}

}  // namespace

template <class Real>
Rows<Real>::Rows(const Period& period, std::ptrdiff_t rows)
    : period_(period),
      rows_(rows),
      batch_(static_cast<int>(std::clamp<std::ptrdiff_t>((rows + 1) / 2, 1, kBatch))),
      pitch_((period.length() + 2 * kMargin) / kMargin * kMargin),
      lines_((std::size_t{2} * batch_ * pitch_ + kMargin) * 2 * sizeof(Real)),
      images_{std::vector<double>(period.length()), std::vector<double>(period.length())},
      plan_(period.length(), batch_, 1, pitch_, line(0, 0), line(1, 0)) {}

template <class Real>
int Rows<Real>::registers(const Period& period) {
  return period.length() / 2 / Simd<Real>::kComplex + 1;
}

template <class Real>
Real* Rows<Real>::line(int side, int number) const {
  return lines_.as<Real>() + 2 * (kMargin + std::ptrdiff_t{side * batch_ + number} * pitch_);
}

template <class Real>
const double* Rows<Real>::extended(const double* row, Mirror mirror, int number) {
  if (!period_.mirrored) return row;
  double* whole = images_[number].data();
  const int shift = mirror.staggered ? 1 : 0;
  const int cells = period_.cells;
  const double sign = mirror.sign;
  std::copy_n(row, cells, whole);
  for (int n = 1 - shift; n < cells; ++n) whole[2 * cells - shift - n] = sign * row[n];
  if (!mirror.staggered) {
    for (const int end : {0, cells}) whole[end] = (1 + sign) * row[end];
  }
  return whole;
}

template <class Real>
void Rows<Real>::fold(int number, Mirror mirror, double* row) const {
  const double* whole = images_[number].data();
  const int points = mirror.points(period_);
  const double sign = mirror.sign;
  row[period_.cells] = 0;
  for (int n = 0; n < points; ++n) row[n] = whole[n] + sign * whole[mirror.image(period_, n)];
}

template <class Real>
void Rows<Real>::forward(const double* values, Mirror mirror, double scale, Real* waves) {
  const std::ptrdiff_t width = registers(period_) * Simd<Real>::kReals;
  const std::ptrdiff_t slots = period_.slots();
  for (std::ptrdiff_t first = 0; first < rows_; first += 2 * batch_) {
    const auto pairs = static_cast<int>(std::min<std::ptrdiff_t>(batch_, (rows_ - first + 1) / 2));
    // A last row without a partner is paired with itself.
    for (int n = 0; n < pairs; ++n) {
      const std::ptrdiff_t row = first + 2 * n;
      join(extended(values + row * slots, mirror, 0),
           extended(values + std::min(row + 1, rows_ - 1) * slots, mirror, 1), period_.length(), scale,
           line(0, n));
    }
    plan_.forward(line(0, 0), line(1, 0));
    for (int n = 0; n < pairs; ++n) {
      const std::ptrdiff_t row = first + 2 * n;
      untangle(line(1, n), period_.length(), waves + row * width,
               row + 1 < rows_ ? waves + (row + 1) * width : nullptr);
    }
  }
}

template <class Real>
void Rows<Real>::backward(const Real* waves, Mirror mirror, double scale, double* values) {
  const std::ptrdiff_t width = registers(period_) * Simd<Real>::kReals;
  const std::ptrdiff_t slots = period_.slots();
  for (std::ptrdiff_t first = 0; first < rows_; first += 2 * batch_) {
    const auto pairs = static_cast<int>(std::min<std::ptrdiff_t>(batch_, (rows_ - first + 1) / 2));
    for (int n = 0; n < pairs; ++n) {
      const std::ptrdiff_t row = first + 2 * n;
      tangle(waves + row * width, waves + std::min(row + 1, rows_ - 1) * width, period_.length(), line(0, n));
    }
    plan_.backward(line(0, 0), line(1, 0));
    for (int n = 0; n < pairs; ++n) {
      double* row = values + (first + 2 * n) * slots;
      const bool partner = first + 2 * n + 1 < rows_;
      part(line(1, n), period_.length(), scale, period_.mirrored ? images_[0].data() : row,
           period_.mirrored || !partner ? images_[1].data() : row + slots);
      if (period_.mirrored) fold(0, mirror, row);
      if (period_.mirrored && partner) fold(1, mirror, row + slots);
    }
  }
}

template class Rows<float>;
template class Rows<double>;

}  // namespace fvfeec::fourier
