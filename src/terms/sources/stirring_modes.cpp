#include "terms/sources/stirring_modes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <random>

#include "parallel/error.hpp"

namespace fvfeec {
namespace {

using std::numbers::pi;
using Mode = StirringModes::Mode;
using Shares = std::array<double, StirringModes::kFamilies>;

constexpr double kMostWaves = 1e6;
constexpr double kSlack = 1 + 1e-9;  // keeps a wave that lies on an end of the band

double length(const Real3& v) { return std::hypot(v[0], v[1], v[2]); }

Real3 unit(const Real3& v) { return {v[0] / length(v), v[1] / length(v), v[2] / length(v)}; }

Real3 cross(const Real3& a, const Real3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// The unit of the band.
double box_wave_number(const GridSpec& spec) {
  double longest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis)) longest = std::max(longest, spec.extent(axis));
  }
  return 2 * pi / longest;
}

/// The largest `wave` in the band along an axis.
double reach(const Stir& stir, const GridSpec& spec, int axis) {
  if (!spec.active(axis)) return 0;
  return std::floor(kSlack * stir.band[1] * box_wave_number(spec) / StirringModes::fundamental(spec, axis));
}

/// Without the mirror images, which would give the same real fields again.
std::vector<Index3> waves_in_band(const Stir& stir, const GridSpec& spec) {
  Box candidates;
  for (int axis = 0; axis < 3; ++axis) {
    const auto most = static_cast<int>(reach(stir, spec, axis));
    candidates.lo[axis] = spec.periodic(axis) ? -most : 0;
    candidates.hi[axis] = most + 1;
  }
  std::vector<Index3> waves;
  for_each_index(candidates, [&](const Index3& wave) {
    Real3 k{};
    Index3 travelling{};
    for (int axis = 0; axis < 3; ++axis) {
      k[axis] = wave[axis] * StirringModes::fundamental(spec, axis) / box_wave_number(spec);
      if (spec.periodic(axis)) travelling[axis] = wave[axis];
    }
    const bool in_band =
        length(k) > 0 && length(k) * kSlack >= stir.band[0] && length(k) <= stir.band[1] * kSlack;
    if (in_band && travelling >= Index3{}) waves.push_back(wave);
  });
  return waves;
}

Shares shares_of(const Stir& stir, const GridSpec& spec) {
  const double solenoidal = 1 - stir.compressive;
  // A flow in a plane stays in it, unless it is to have helicity.
  if (spec.active_axes() == 2 && stir.helicity == 0) return {stir.compressive, 0, 0, solenoidal};
  return {stir.compressive, solenoidal * (1 + stir.helicity) / 2, solenoidal * (1 - stir.helicity) / 2, 0};
}

std::array<Complex, 3> polarisation(const Index3& wave, StirringModes::Family family, const GridSpec& spec) {
  // The wave vector as differences on the grid see it, so that the divergence or the curl vanishes there.
  Real3 k{};
  int across = 0;  // an axis that the wave does not run along, and one with a single cell if there is any
  for (int axis = 0; axis < 3; ++axis) {
    k[axis] = std::sin(wave[axis] * StirringModes::fundamental(spec, axis) * spec.length(axis) / 2) /
              spec.length(axis);
    if (spec.active(across) && (!spec.active(axis) || std::abs(k[axis]) < std::abs(k[across]))) across = axis;
  }
  Real3 pole{};
  pole[across] = 1;
  const Real3 along = unit(k);
  const Real3 first = unit(cross(pole, along));
  const Real3 second = cross(along, first);
  std::array<Complex, 3> direction;
  for (int axis = 0; axis < 3; ++axis) {
    if (!spec.periodic(axis) && wave[axis] == 0) continue;
    const double turn = family == StirringModes::kRightHanded ? 1 : -1;
    direction[axis] = family == StirringModes::kCompressive ? Complex(along[axis])
                      : family == StirringModes::kInPlane
                          ? Complex(first[axis])
                          : Complex(first[axis], turn * second[axis]) / std::numbers::sqrt2;
  }
  return direction;
}

double square_of(const Mode& mode) {
  return std::norm(mode.direction[0]) + std::norm(mode.direction[1]) + std::norm(mode.direction[2]);
}

std::vector<Mode> list_modes(const Stir& stir, const GridSpec& spec) {
  const Shares shares = shares_of(stir, spec);
  std::vector<Mode> modes;
  for (const Index3& wave : waves_in_band(stir, spec)) {
    for (int n = 0; n < StirringModes::kFamilies; ++n) {
      const auto family = static_cast<StirringModes::Family>(n);
      const Mode mode{wave, family, polarisation(wave, family, spec)};
      if (shares[family] > 0 && square_of(mode) > 0) modes.push_back(mode);
    }
  }
  return modes;
}

/// The cubic B-splines of the four knots around a point, `part` of the way between the middle two.
std::array<double, 4> blend(double part) {
  const auto outer = [](double s) { return s * s * s / 6; };
  const auto inner = [](double s) { return 2.0 / 3 - s * s * (1 - s / 2); };
  return {outer(1 - part), inner(part), inner(1 - part), outer(part)};
}

}  // namespace

double StirringModes::fundamental(const GridSpec& spec, int axis) {
  if (!spec.active(axis)) return 0;
  return (spec.periodic(axis) ? 2 : 1) * pi / spec.extent(axis);
}

std::optional<StirringModes::Obstacle> StirringModes::find_obstacle(const Stir& stir, const GridSpec& spec) {
  if (spec.active_axes() == 0) return Obstacle{"stir_power", "a grid of one cell has no waves to stir"};
  if (stir.helicity != 0 && !spec.all_periodic())
    return Obstacle{"stir_helicity",
                    "needs a box that is periodic along all axes, since a side mirrors the force"};
  double candidates = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double most = reach(stir, spec, axis);
    candidates *= 2 * most + 1;
    if (most * fundamental(spec, axis) * spec.length(axis) * kSlack < pi) continue;
    return Obstacle{"stir_k",
                    fmt::format("the grid cannot hold waves up to {:g}, which have 2 cells or fewer "
                                "along {}; lower KMAX, or refine -grid",
                                stir.band[1], kAxisNames[axis])};
  }
  if (candidates > kMostWaves)
    return Obstacle{"stir_k",
                    fmt::format("asks for more waves than the limit of {:g}; lower KMAX", kMostWaves)};
  const std::vector<Mode> modes = list_modes(stir, spec);
  const Shares shares = shares_of(stir, spec);
  for (int family = 0; family < kFamilies; ++family) {
    if (shares[family] == 0 || std::ranges::count(modes, family, &Mode::family) > 0) continue;
    return Obstacle{"stir_k", fmt::format("no {} wave from {:g} to {:g} fits the box; widen the band",
                                          family == kCompressive ? "compressive" : "solenoidal", stir.band[0],
                                          stir.band[1])};
  }
  return std::nullopt;
}

StirringModes::StirringModes(const Stir& stir, const GridSpec& spec)
    : seed_(stir.seed),
      largest_wave_number_(stir.band[1] * box_wave_number(spec)),
      correlation_time_(stir.time) {
  if (const auto obstacle = find_obstacle(stir, spec))
    throw InputError(fmt::format("-{}: {}", obstacle->option, obstacle->reason));
  if (correlation_time_ == 0) {
    const double eddy = 2 * pi / (0.5 * (stir.band[0] + stir.band[1]) * box_wave_number(spec));
    correlation_time_ = std::cbrt(eddy * eddy / stir.power);
  }
  modes_ = list_modes(stir, spec);
  Shares squares{};
  for (const Mode& mode : modes_) {
    counts_[mode.family] += 1;
    squares[mode.family] += square_of(mode) / 2;
  }
  const Shares shares = shares_of(stir, spec);
  for (int family = 0; family < kFamilies; ++family) {
    if (squares[family] > 0) weights_[family] = std::sqrt(shares[family] / squares[family]);
  }
}

const std::vector<Complex>& StirringModes::draws_at(double knot) {
  Knot& kept =
      knots_[static_cast<std::size_t>(std::fmod(std::abs(knot), static_cast<double>(knots_.size())))];
  if (kept.index == knot && !kept.draws.empty()) return kept.draws;
  // The standard fixes this generator's numbers, but not those of its distributions.
  const auto seed = static_cast<std::uint64_t>(seed_);
  const auto index = std::bit_cast<std::uint64_t>(knot);
  std::seed_seq words{seed, seed >> 32U, index, index >> 32U};
  std::mt19937_64 generator(words);
  const auto uniform = [&] { return (static_cast<double>(generator() >> 12U) + 0.5) * 0x1p-52; };
  kept = {knot, std::vector<Complex>(modes_.size())};
  for (Complex& draw : kept.draws) {
    const double size = std::sqrt(-std::log(uniform()));
    draw = std::polar(size, 2 * pi * uniform());
  }
  return kept.draws;
}

std::vector<Complex> StirringModes::amplitudes(double time) {
  // The integral of the blend's autocorrelation, in intervals between knots.
  constexpr double kCorrelation = 315.0 / 302;
  const double place = time * kCorrelation / correlation_time_;
  double knot = std::floor(place);
  std::vector<Complex> result(modes_.size());
  for (const double part : blend(place - knot)) {
    const std::vector<Complex>& draws = draws_at(knot);
    for (std::size_t n = 0; n < result.size(); ++n) result[n] += part * draws[n];
    knot += 1;
  }
  Shares squares{};
  for (std::size_t n = 0; n < result.size(); ++n) squares[modes_[n].family] += std::norm(result[n]);
  for (std::size_t n = 0; n < result.size(); ++n)
    result[n] *= std::sqrt(counts_[modes_[n].family] / squares[modes_[n].family]);
  return result;
}

}  // namespace fvfeec
