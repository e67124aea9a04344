#include "solvers/profile/bands.hpp"

#include <algorithm>

namespace fvfeec::profile {
namespace {

/// A pivot below this part of its diagonal entry is round-off.
constexpr double kLeastPivot = 1e-15;

struct Complex {
  Pack real;
  Pack imaginary;
};

FVFEEC_INLINE Pack& real(Pack& a) { return a; }
FVFEEC_INLINE Pack& real(Complex& a) { return a.real; }
FVFEEC_INLINE Pack scaled(Pack a, Pack by) { return a * by; }
FVFEEC_INLINE Complex scaled(const Complex& a, Pack by) { return {a.real * by, a.imaginary * by}; }

/// sum -= a conj(b)
FVFEEC_INLINE void take_product(Pack& sum, Pack a, Pack b) { sum -= a * b; }
FVFEEC_INLINE void take_product(Complex& sum, const Complex& a, const Complex& b) {
  sum.real -= a.real * b.real + a.imaginary * b.imaginary;
  sum.imaginary -= a.imaginary * b.real - a.real * b.imaginary;
}

}  // namespace

template <class Visit>
void Bands::for_each_entry(const Form::Term& term, const Visit& visit) const {
  for (int at = 0, to = term.shift % count_; at < count_; ++at, to = to + 1 < count_ ? to + 1 : 0) {
    const int one = row_of(term.first, at);
    const int other = row_of(term.second, to);
    if (term.values[at] != 0 && one >= 0 && other >= 0) visit(one, other, term.values[at]);
  }
}

Bands::Bands(const Form& form) : count_(form.line().count()), spread_(form.spread) {
  number_rows(form);
  find_turns(form);
  for (const Form::Term& term : form.terms()) {
    for_each_entry(term, [&](int one, int other, double /*value*/) {
      int& first = rows_[std::max(one, other)].first;
      first = std::min({first, one, other});
    });
  }
  int longest = 0;
  for (int row = 0; row < std::ssize(rows_); ++row) {
    rows_[row].start = stored_ - rows_[row].first;
    stored_ += row + 1 - rows_[row].first;
    longest = std::max(longest, row + 1 - rows_[row].first);
  }
  entries_.reserve(form.terms().size() * count_);
  for (const Form::Term& term : form.terms()) {
    const int factor = static_cast<int>(std::ranges::find(factors_, term.factor) - factors_.begin());
    if (factor == std::ssize(factors_)) factors_.push_back(term.factor);
    const int quarters =
        (4 + int{term.imaginary} + int{is_turned(term.second)} - int{is_turned(term.first)}) % 4;
    const int part = quarters % 2;
    for_each_entry(term, [&](int one, int other, double value) {
      if (one == other) value *= 2 * (1 - part);
      if ((quarters >= 2) != (part == 1 && one < other)) value = -value;
      const int slot = rows_[std::max(one, other)].start + std::min(one, other);
      entries_.push_back({is_complex_ ? 2 * slot + part : slot, factor, value});
    });
  }
  scratch_.resize(std::max(factors_.size(), std::size_t{2} * longest));
}

void Bands::number_rows(const Form& form) {
  const Line& line = form.line();
  const auto& unknowns = form.unknowns();
  row_of_.assign(unknowns.size() * count_, -1);
  for (const Form::Unknown& unknown : unknowns)
    signs_.push_back(unknown.component == Form::kAuxiliary ? -1 : 1);
  for (int place = 0; place < count_; ++place) {
    for (const bool staggered : {false, true}) {
      for (int n = 0; n < std::ssize(unknowns); ++n) {
        const auto& [component, stagger, given] = unknowns[n];
        if (is_staggered(stagger, line.axis()) != staggered) continue;
        if (place < int{given[0]} || place > line.outermost(1, stagger) - int{given[1]}) continue;
        const int row = static_cast<int>(rows_.size());
        row_of_[n * count_ + place] = row;
        rows_.push_back({n, place, row, 0});
      }
    }
  }
}

void Bands::find_turns(const Form& form) {
  const auto is_real = [&](const Form::Term& term) {
    return term.imaginary == (is_turned(term.first) != is_turned(term.second));
  };
  for (turned_ = 0; turned_ < 1U << form.unknowns().size(); turned_ += 2) {
    if (std::ranges::all_of(form.terms(), is_real)) return;
  }
  turned_ = 0;
  is_complex_ = true;
}

Pack Bands::evaluate(const Form::Factor& factor, const WaveLanes& waves) const {
  Pack product = splat(1);
  Pack diffusion = splat(1);
  for (int axis = 0; axis < 3; ++axis) {
    for (int n = 0; n < factor.symbol.slopes[axis]; ++n) product *= waves.slope[axis];
    for (int n = 0; n < factor.symbol.means[axis]; ++n) product *= waves.mean[axis];
    diffusion += spread_[axis] * waves.slope[axis] * waves.slope[axis];
  }
  return factor.kind == Form::Kind::diffused ? product / diffusion : product;
}

void Bands::factor(const WaveLanes& waves, Pack* factors) const {
  const Pack optional = try_factor(waves, splat(1), factors) ? Pack{} : splat(1);
  if (sum_of_lanes(optional) < kLanes) try_factor(waves, optional, factors);
}

PackMask Bands::try_factor(const WaveLanes& waves, Pack optional, Pack* factors) const {
  Pack* values = scratch_.data();
  for (std::size_t n = 0; n < factors_.size(); ++n)
    values[n] =
        evaluate(factors_[n], waves) * (factors_[n].kind == Form::Kind::optional ? optional : splat(1));
  std::fill_n(factors, factor_size(), Pack{});
  for (const Entry& entry : entries_) factors[entry.slot] += entry.value * values[entry.factor];
  return is_complex_ ? eliminate(reinterpret_cast<Complex*>(factors)) : eliminate(factors);
}

template <class Number>
PackMask Bands::eliminate(Number* matrix) const {
  Pack worst{};
  const Row* rows = rows_.data();
  Number* unscaled = reinterpret_cast<Number*>(scratch_.data());  // the row of L D
  for (int r = 0, count = static_cast<int>(rows_.size()); r < count; ++r) {
    const int first = rows[r].first;
    Number* own = matrix + rows[r].start;
    Number pivot = own[r];
    for (int c = first; c < r; ++c) {
      Number* other = matrix + rows[c].start;
      Number sum = own[c];
      for (int k = std::max(first, rows[c].first); k < c; ++k)
        take_product(sum, unscaled[k - first], other[k]);
      unscaled[c - first] = sum;
      own[c] = scaled(sum, real(other[c]));
      take_product(pivot, sum, own[c]);
    }
    const double sign = signs_[rows[r].unknown];
    const Pack least = kLeastPivot * abs(real(own[r]));
    worst = min(sign * real(pivot), worst);
    real(own[r]) = sign / max(abs(real(pivot)), least);
  }
  return worst < 0;
}

template <int N>
void Bands::solve(const Pack* factors, Pack* values, int first) const {
  const auto each = [](const auto& visit) FVFEEC_LAMBDA {
#pragma GCC unroll 4
    for (int n = 0; n < N; ++n) visit(n);
  };
  const Row* rows = rows_.data();
  const int count = static_cast<int>(rows_.size());
  std::array<Pack, N> sum;
  for (int r = first; r < count; ++r) {
    const Pack* own = factors + rows[r].start;
    each([&](int n) FVFEEC_LAMBDA { sum[n] = values[N * r + n]; });
    for (int c = std::max(first, rows[r].first); c < r; ++c)
      each([&](int n) FVFEEC_LAMBDA { sum[n] -= own[c] * values[N * c + n]; });
    each([&](int n) FVFEEC_LAMBDA { values[N * r + n] = sum[n]; });
  }
  for (int r = first; r < count; ++r) {
    const Pack inverse = factors[rows[r].start + r];
    each([&](int n) FVFEEC_LAMBDA { values[N * r + n] *= inverse; });
  }
  for (int r = count - 1; r > first; --r) {
    const Pack* own = factors + rows[r].start;
    each([&](int n) FVFEEC_LAMBDA { sum[n] = values[N * r + n]; });
    for (int c = r - 1, end = std::max(first, rows[r].first); c >= end; --c) {
      const Pack entry = own[c];
      each([&](int n) FVFEEC_LAMBDA { values[N * c + n] -= entry * sum[n]; });
    }
  }
}

template void Bands::solve<1>(const Pack*, Pack*, int) const;
template void Bands::solve<4>(const Pack*, Pack*, int) const;

void Bands::solve_complex(const Pack* factors, Pack* values) const {
  if (!is_complex_) return solve<2>(factors, values);
  const auto* matrix = reinterpret_cast<const Complex*>(factors);
  auto* x = reinterpret_cast<Complex*>(values);
  const Row* rows = rows_.data();
  const int count = static_cast<int>(rows_.size());
  for (int r = 0; r < count; ++r) {
    const Complex* own = matrix + rows[r].start;
    Complex sum = x[r];
    for (int c = rows[r].first; c < r; ++c) take_product(sum, x[c], {own[c].real, -own[c].imaginary});
    x[r] = sum;
  }
  for (int r = 0; r < count; ++r) x[r] = scaled(x[r], matrix[rows[r].start + r].real);
  for (int r = count - 1; r > 0; --r) {
    const Complex* own = matrix + rows[r].start;
    const Complex found = x[r];
    for (int c = r - 1; c >= rows[r].first; --c) take_product(x[c], found, own[c]);
  }
}

}  // namespace fvfeec::profile
