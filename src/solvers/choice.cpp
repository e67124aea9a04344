#include "solvers/choice.hpp"

#include <algorithm>
#include <cmath>

namespace fvfeec {
namespace {

// Costs are in units of one iteration without a preconditioner.
constexpr double kDiagonalCost = 0.2;
constexpr double kFftCost = 1.0;
constexpr double kCycleCost = 2.5;
constexpr double kHierarchyCost = 2.0;
constexpr double kCycleCondition = 1.3;

/// The bound of conjugate gradients for this condition number.
double iterations(double condition, double rtol) {
  const double root = std::sqrt(std::max(condition, 1.0));
  const double gain = std::log1p(2 / std::max(root - 1, 1e-16));
  return std::max(std::log(2 / std::max(rtol, 1e-16)) / gain, 1.0);
}

bool has_large_factor(int length) {
  for (const int prime : {2, 3, 5, 7, 11, 13}) {
    while (length % prime == 0) length /= prime;
  }
  return length > 1;
}

double fft_cost(const Grid& grid) {
  double cost = 0;
  double images = 1;
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.spec().active(axis)) continue;
    if (!grid.spec().periodic(axis)) images *= 1.7;
    cost += kFftCost * (has_large_factor(grid.spec().cells[axis]) ? 6 : 1) / grid.spec().active_axes();
  }
  // A transpose sends to a whole line of ranks, and a line along one axis has no other axis to be divided by.
  const double ranks = grid.comm().size();
  const double line = grid.spec().active_axes() == 3 ? std::sqrt(ranks) : ranks;
  return images * cost * (grid.spec().active_axes() == 1 ? ranks : 1 + (ranks > 1 ? 0.5 + line / 16 : 0));
}

/// The condition number is a fit to measured iterations. It grows with the part of the field that is not
/// uniform, faster if the field fills little of the box, and with a field that meets a side at a slant, which
/// no mirror image continues.
double tension_fft_cost(const Grid& grid, const TensionSurvey& found, int transforms, double rtol) {
  double fluctuation = found.trace();
  for (const double mean : found.mean_field) fluctuation -= mean * mean;
  const double lightest = found.middle_density / std::sqrt(found.density_contrast);
  const double peak = std::max(1.0, found.most_tension * lightest / (found.trace() * found.density));
  double oblique = 0;
  for (int a = 0; a < 3; ++a) {
    const int b = (a + 1) % 3;
    if (!grid.spec().periodic(a) || !grid.spec().periodic(b)) oblique += std::abs(found.tension[a][b]);
  }
  const double misfit = std::max(fluctuation, 0.0) * peak * peak / 8 + oblique;
  const double of_field = 1 + largest_wave_number_squared(grid) * misfit;
  const double contrast = found.density_contrast;
  const double of_density = transforms == 1 ? contrast : std::max(std::pow(contrast, 0.25), contrast / 30);
  return iterations(
             std::max(std::max(of_field, found.modulus_contrast) * of_density, found.viscosity_contrast),
             rtol) *
         (1 + transforms * fft_cost(grid));
}

}  // namespace

Preconditioning choose(const Grid& grid, const DiffusionOperator::Survey& found, bool fft_fits, double rtol) {
  const double diagonal = iterations(1 + found.most_stiffness, rtol) * (1 + kDiagonalCost);
  const double multigrid =
      kHierarchyCost + iterations(kCycleCondition * found.misfit, rtol) * (1 + kCycleCost);
  const double contrast = (1 + found.most_stiffness) / (1 + found.least_stiffness);
  const double fft = iterations(contrast * found.misfit, rtol) * (1 + fft_cost(grid));
  if (fft_fits && found.most_stiffness > 1 && fft < std::min(diagonal, multigrid))
    return Preconditioning::fft;
  return multigrid < diagonal ? Preconditioning::multigrid : Preconditioning::diagonal;
}

Preconditioning choose(const Grid& grid, const TensionSurvey& found, double rtol) {
  const double k2 = largest_wave_number_squared(grid);
  if (!(k2 * found.most_resistance() > 1)) return Preconditioning::diagonal;
  const double diagonal = iterations(1 + k2 * found.most_resistance(), rtol) * (1 + kDiagonalCost);
  const double fft = std::min(tension_fft_cost(grid, found, 1, rtol), tension_fft_cost(grid, found, 2, rtol));
  return fft < diagonal ? Preconditioning::fft : Preconditioning::diagonal;
}

bool second_transform_pays(const Grid& grid, const TensionSurvey& found, double rtol) {
  return tension_fft_cost(grid, found, 2, rtol) < tension_fft_cost(grid, found, 1, rtol);
}

bool single_precision_serves(double stiffness, double rtol) { return stiffness < 1e5 && rtol >= 1e-6; }

}  // namespace fvfeec
