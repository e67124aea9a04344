#include "solvers/fourier/fourier_inverse.hpp"

#include <cmath>

#include "kernel/arithmetic.hpp"
#include "solvers/fourier/lanes.hpp"
#include "solvers/fourier/symbols.hpp"

namespace fvfeec {
namespace {

/// A component whose own stiffness is below this is left out of the transform.
constexpr double kNegligibleStiffness = 0.02;

void scale(const double* from, std::ptrdiff_t count, double factor, double* to) {
  std::ptrdiff_t n = 0;
  for (; n + kLanes <= count; n += kLanes) store(factor * load(from + n), to + n);
  for (; n < count; ++n) to[n] = factor * from[n];
}

bool mirrors(const DiffusionOperator& matrix, int component, int axis) {
  return matrix.mirror_sign(component, axis, 0) * matrix.mirror_sign(component, axis, 1) == 1;
}

/// Sines miss the points on a side, which would leave the inverse singular where those are free to move.
template <class Visit>
void for_each_missed_slot(const Grid& grid, const TensionSurvey& found, Visit visit) {
  for (const Side& side : grid.sides()) {
    if (normal_mirror_sign(grid.spec(), found, side.axis) < 0) continue;
    for (const int component : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      for_each_index(grid.box().plane(side.axis, side.node),
                     [&](const Index3& at) { visit(packed_index(grid, component, at), side, component); });
    }
  }
}

}  // namespace

FourierInverse::FourierInverse(const Grid& grid) : grid_(grid), periods_(fourier::periods_of(grid.spec())) {}

bool FourierInverse::fits(const GridSpec& spec, const DiffusionOperator& matrix, int components) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int c = 0; c < components && !spec.periodic(axis); ++c) {
      if (!mirrors(matrix, c, axis)) return false;
    }
  }
  return true;
}

template <class Symbol>
void FourierInverse::filter(std::span<const fourier::Channel> channels, Precision precision, double scale,
                            const Symbol& symbol) {
  if (precision.single) {
    if (!single_) single_.emplace(grid_, memory_);
    single_->filter(channels, precision.magnitude, scale, std::cref(symbol));
  } else {
    if (!double_) double_.emplace(grid_, memory_);
    double_->filter(channels, 1, scale, std::cref(symbol));
  }
}

void FourierInverse::apply(const DiffusionOperator& matrix, const DiffusionOperator::Survey& found,
                           int components, Precision precision, const double* r, double* z) {
  const std::ptrdiff_t size = grid_.box().size();
  std::array<fourier::Channel, 3> channels;
  Real3 stiffness{};
  for (int n = 0; n < 3; ++n) stiffness[n] = found.stiffness[periods_[n].axis];
  for (int c = 0; c < components; ++c) {
    channels[c] = {r + c * size, z + c * size};
    for (int n = 0; n < 3; ++n) {
      const int axis = periods_[n].axis;
      channels[c].mirror[n] = {is_staggered(matrix.stagger(c), axis),
                               mirrors(matrix, c, axis) ? matrix.mirror_sign(c, axis, 0) : 1};
    }
  }
  filter(std::span(channels).first(components), precision, 1 / found.mass,
         [&](const auto& waves) { fourier::invert_diffusion(waves, components, stiffness); });
}

void FourierInverse::apply(const TensionSurvey& found, double density, Precision precision, const double* r,
                           double* z) {
  const std::ptrdiff_t size = grid_.box().size();
  std::array<fourier::Channel, 3> channels;
  fourier::Tension tension{};
  tension.modulus = found.density / density * found.modulus;
  tension.diffusion = found.diffusion;
  tension.viscosity = found.density / density * found.viscosity;
  for (int c = 0; c < 3; ++c) {
    const int component = periods_[c].axis;
    channels[c] = {r + component * size, z + component * size};
    tension.inverse_spacing[c] = grid_.inverse_spacing(component);
    for (int n = 0; n < 3; ++n) {
      const int sign = normal_mirror_sign(grid_.spec(), found, periods_[n].axis);
      channels[c].mirror[n] = {n == c, n == c ? sign : -sign};
      // The mean is taken over the mirror images too.
      const bool cancels = n != c && (periods_[n].mirrored || periods_[c].mirrored);
      tension.tensor[c][n] =
          cancels ? 0 : found.density / density * found.tension[component][periods_[n].axis];
    }
  }
  missed_.clear();
  for_each_missed_slot(grid_, found, [&](std::ptrdiff_t slot, const Side& side, int component) {
    // In an open side they still compress the field. Smooth flows do so least, and this part of the diagonal
    // takes the fewest iterations.
    constexpr double kOfDiagonal = 0.05;
    const double resisting =
        kOfDiagonal * found.density * (found.trace() - found.tension[component][component]);
    const double stiff =
        side.boundary.traits().open ? resisting * std::pow(grid_.inverse_spacing(component), 2) : 0;
    missed_.push_back(
        2 * r[slot] /
        (density + stiff + 0.25 * found.density * found.viscosity * largest_wave_number_squared(grid_)));
  });

  // Flow along a guide field meets no tension, and compresses nothing if the grid lacks that axis.
  const double across = tension.tensor[0][0] + tension.tensor[1][1] + tension.viscosity +
                        (periods_[2].cells > 1 ? tension.modulus : 0);
  const int components = across * largest_wave_number_squared(grid_) < kNegligibleStiffness ? 2 : 3;
  if (components == 2) scale(channels[2].from, size, 1 / density, channels[2].to);
  filter(std::span(channels).first(components), precision, 1 / density,
         [&](const auto& waves) { fourier::invert_tension(waves, components, tension); });
  for_each_missed_slot(grid_, found,
                       [z, next = missed_.begin()](std::ptrdiff_t slot, const Side& /*side*/,
                                                   int /*component*/) mutable { z[slot] = *next++; });
}

}  // namespace fvfeec
