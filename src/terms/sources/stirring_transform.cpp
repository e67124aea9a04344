#include "terms/sources/stirring_transform.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace fvfeec {
namespace {

/// sums[n] = the sum over m of terms[m * sums.size() + n] times the m-th factor at `index`.
template <class Factor>
void sum_along(const std::vector<Complex>& terms, const std::vector<Factor>& factors, int index,
               std::vector<Complex>& sums) {
  std::ranges::fill(sums, 0);
  auto term = terms.begin();
  for (const Factor& factor : factors) {
    for (Complex& sum : sums) sum += *term++ * factor.at(index);
  }
}

/// The transpose, added to `terms` with a weight.
template <class Factor>
void spread_along(const std::vector<Complex>& sums, const std::vector<Factor>& factors, int index,
                  double weight, std::vector<Complex>& terms) {
  auto term = terms.begin();
  for (const Factor& factor : factors) {
    for (const Complex& sum : sums) *term++ += sum * (weight * std::conj(factor.at(index)));
  }
}

}  // namespace

StirringTransform::StirringTransform(const std::vector<StirringModes::Mode>& modes, const Grid& grid,
                                     int component)
    : modes_(modes), grid_(grid), component_(component), points_(grid.owned(edge(component))) {
  for (const StirringModes::Mode& mode : modes) {
    is_stirred_ = is_stirred_ || mode.direction[component] != 0.0;
    for (int axis = 0; axis < 3; ++axis) {
      waves_.lo[axis] = std::min(waves_.lo[axis], mode.wave[axis]);
      waves_.hi[axis] = std::max(waves_.hi[axis], mode.wave[axis] + 1);
    }
  }
  for (int axis = 0; axis < 3; ++axis) {
    for (int wave = waves_.lo[axis]; wave < waves_.hi[axis]; ++wave)
      factors_[axis].push_back(tabulate(axis, wave));
  }
}

StirringTransform::Factor StirringTransform::tabulate(int axis, int wave) const {
  const GridSpec& spec = grid_.spec();
  const double per_cell = wave * StirringModes::fundamental(spec, axis) * spec.length(axis);
  // A standing wave then has the mean square of a travelling one.
  const double standing = wave == 0 ? 1 : std::numbers::sqrt2;
  Factor factor;
  for (int index = 0; index < points_.hi[axis]; ++index) {
    const double place = spec.coordinate(axis, grid_.start(axis) + index, edge(component_));
    const double phase = per_cell * (place - spec.lower[axis]) / spec.spacing(axis);
    Complex value = std::polar(1.0, phase);
    if (!spec.periodic(axis))
      value = standing * (axis == component_ ? Complex(0, value.imag()) : value.real());
    factor.real.push_back(value.real());
    factor.imaginary.push_back(value.imag());
  }
  return factor;
}

void StirringTransform::synthesise(std::span<const Complex> amplitudes, Array& values) const {
  values.fill(0);
  if (!is_stirred_) return;
  std::vector<Complex> all(waves_.size());
  for (std::size_t n = 0; n < modes_.size(); ++n)
    all[waves_.place_of(modes_[n].wave)] += amplitudes[n] * modes_[n].direction[component_];
  std::vector<Complex> plane(waves_.plane(2, 0).size());
  std::vector<Complex> row(waves_.extent(0));
  for (int k = 0; k < points_.hi[2]; ++k) {
    sum_along(all, factors_[2], k, plane);
    for (int j = 0; j < points_.hi[1]; ++j) {
      sum_along(plane, factors_[1], j, row);
      double* line = &values[{0, j, k}];
      for (std::size_t n = 0; n < row.size(); ++n) {
        const Complex amplitude = row[n];
        const Factor& factor = factors_[0][n];
        for (int i = 0; i < points_.hi[0]; ++i)
          line[i] += amplitude.real() * factor.real[i] - amplitude.imag() * factor.imaginary[i];
      }
    }
  }
}

void StirringTransform::analyse(const Array& values, std::span<Complex> amplitudes) const {
  if (!is_stirred_) return;
  const auto shares = [&](int axis) { return grid_.shares(axis, edge(component_)); };
  std::vector<Complex> all(waves_.size());
  std::vector<Complex> plane(waves_.plane(2, 0).size());
  std::vector<Complex> row(waves_.extent(0));
  std::vector<double> line(points_.extent(0));
  const auto product_with = [&](const std::vector<double>& factor) {
    return std::transform_reduce(line.begin(), line.end(), factor.begin(), 0.0);
  };
  for (int k = 0; k < points_.hi[2]; ++k) {
    std::ranges::fill(plane, 0);
    for (int j = 0; j < points_.hi[1]; ++j) {
      std::transform(shares(0), shares(0) + line.size(), values.data() + grid_.offset({0, j, k}),
                     line.begin(), std::multiplies());
      for (std::size_t n = 0; n < row.size(); ++n)
        row[n] = {product_with(factors_[0][n].real), -product_with(factors_[0][n].imaginary)};
      spread_along(row, factors_[1], j, shares(1)[j], plane);
    }
    spread_along(plane, factors_[2], k, shares(2)[k], all);
  }
  for (std::size_t n = 0; n < modes_.size(); ++n)
    amplitudes[n] += all[waves_.place_of(modes_[n].wave)] * std::conj(modes_[n].direction[component_]);
}

}  // namespace fvfeec
