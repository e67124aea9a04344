#include "solvers/choice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solvers/multigrid/mapped_graph.hpp"
#include "solvers/profile/model.hpp"

namespace fvfeec {
namespace {

constexpr double kDiagonalCost = 0.2;
constexpr double kFftCost = 1.0;
constexpr double kCycleCost = 2.5;
constexpr double kHierarchyCost = 2.0;
constexpr double kMappedCycleCost = 3.5;
constexpr double kMappedHierarchyCost = 7.0;
constexpr double kCycleCondition = 1.3;
constexpr double kNestedSetUpCost = 1.5;
constexpr double kStiffestNested = 1e6;
constexpr double kSteepestNested = 3;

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

/// The ranks of one node count as one, so that a run takes the same iterations on any number of them.
double counted_ranks(const Grid& grid) {
  constexpr int kOfOneNode = 32;
  const int ranks = grid.comm().size();
  return ranks <= kOfOneNode && grid.spec().active_axes() > 1 ? 1 : ranks;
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
  const double ranks = counted_ranks(grid);
  const double line = grid.spec().active_axes() == 3 ? std::sqrt(ranks) : ranks;
  return images * cost * (grid.spec().active_axes() == 1 ? ranks : 1 + (ranks > 1 ? 0.5 + line / 16 : 0));
}

double density_condition(double contrast, int passes) {
  return passes == 1 ? contrast : std::max(std::pow(contrast, 0.25), contrast / 30);
}

/// A mirror image stops the flow either across a side or along it. Where both are stiff, or with sides across
/// all three axes, the FFT misses a layer that is as thick as the root of the stiffness.
double side_condition(const Grid& grid, const TensionSurvey& found) {
  const GridSpec& spec = grid.spec();
  const double k2 = largest_wave_number_squared(grid);
  int bounded = 0;
  double tied = 0;
  for (int a = 0; a < 3; ++a) {
    if (spec.periodic(a)) continue;
    ++bounded;
    tied = std::max(tied, std::min(found.tension[a][a], found.modulus));
  }
  return 1 + 0.3 * std::sqrt(k2 * tied) + (bounded == 3 ? 0.1 * std::sqrt(k2 * found.most_resistance()) : 0);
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
  const double of_field = side_condition(grid, found) + largest_wave_number_squared(grid) * misfit;
  const double of_density = density_condition(found.density_contrast, transforms);
  return iterations(
             std::max(std::max(of_field, found.modulus_contrast) * of_density, found.viscosity_contrast),
             rtol) *
         (1 + transforms * fft_cost(grid));
}

/// Of conjugate gradients around the nested inverse. A polynomial that did better than the terms which it
/// lacks, or than its round-off, would be wasted.
double nested_iterations(double stiffness, double steepness, double rtol) {
  const double least = std::min(1e-4 + 1e-7 * stiffness + 0.15 * steepness, 0.15);
  return std::max(std::ceil(std::log(rtol) / std::log(least)), 1.0);
}

/// A curved grid is separable only if the radius is not transformed.
bool may_be_profile(const GridSpec& spec, int axis) {
  if (spec.active_axes() == 0 || (spec.is_curved() && spec.active(0))) return axis == 0;
  return spec.active(axis);
}

/// The numbers are fits to measured times. Until the end they are in units of about one FFT of a scalar.
double profile_cost(const Grid& grid, const profile::Prospect& found, const Choice& choice, int components,
                    double rtol) {
  const GridSpec& spec = grid.spec();
  const int axis = choice.axis;
  double transform = 0.5;
  for (int other = 0; other < 3; ++other) {
    if (other == axis || !spec.active(other)) continue;
    const double of_fft = has_large_factor(spec.cells[other]) ? 6 : 1;
    transform += profile::has_waves(spec, other)         ? of_fft
                 : profile::Modes::are_fast(spec, other) ? 3 * of_fft
                                                         : 0.2 + spec.cells[other] / 30.0;
  }
  const double ranks = counted_ranks(grid);
  if (ranks > 1) transform *= 1.5 + (spec.active_axes() == 3 ? std::sqrt(ranks) : ranks) / 16;
  const bool holds = found.held_axis >= 0;
  const double lines = spec.cell_count() / spec.cells[axis] / ranks;
  // What one rank must solve by itself.
  const double least_lines = holds && spec.active_axes() == 3 ? spec.cells[found.held_axis] : 4;
  const double cyclic = spec.periodic(axis) ? 2 : 1;
  const double solve = (0.4 * components + 0.2 * found.work * cyclic) * std::max(1.0, least_lines / lines);
  const double set_up = components + solve * (1 + cyclic) + (55 + 20 * found.work) / lines +
                        (holds ? solve * spec.cells[axis] / 4 : 0);
  const double unit = (components == 1 ? 0.75 : 4.5) * (grid.is_mapped() ? 1.8 : 1);
  const int passes = choice.twice ? 2 : 1;
  const double each = passes * (components * transform + solve * (holds ? 2 : 1)) / unit;
  return passes * set_up / unit +
         iterations(found.condition * density_condition(found.density_contrast, passes), rtol) * (1 + each);
}

}  // namespace

Choice choose(const Grid& grid, const profile::Model& model, int components, double rtol) {
  std::optional<Choice> best;
  for (int axis = 0; axis < 3; ++axis) {
    if (!may_be_profile(grid.spec(), axis)) continue;
    const profile::Prospect found = model.prospect(axis);
    for (const bool twice : {false, true}) {
      Choice choice{Preconditioning::profile, 0, axis, twice};
      choice.cost = profile_cost(grid, found, choice, components, rtol);
      if (!best || choice.cost < best->cost) best = choice;
    }
  }
  return best.value();
}

bool profile_wins(const Grid& grid, double cost, const Choice& other) {
  // On a uniform grid the others are well known, and its own model is rough.
  constexpr double kMargin = 1.5;
  return (grid.is_mapped() ? 1 : kMargin) * cost < other.cost;
}

bool profile_may_win(const Grid& grid, int components, const Choice& other) {
  const profile::Prospect exact{.work = components == 1 ? 1.0 : 6.0};
  bool may = false;
  for (int axis = 0; axis < 3; ++axis) {
    may = may ||
          (may_be_profile(grid.spec(), axis) &&
           profile_wins(grid, profile_cost(grid, exact, {Preconditioning::profile, 0, axis}, components, 1),
                        other));
  }
  return may;
}

Choice choose(const Grid& grid, const DiffusionOperator::Survey& found, int components, bool fft_fits,
              double rtol) {
  const double diagonal = iterations(1 + found.most_stiffness, rtol) * (1 + kDiagonalCost);
  if (grid.is_mapped()) {
    const double condition = kCycleCondition * found.misfit * std::pow(largest_distortion(grid.spec()), 2);
    const double cycles = kMappedHierarchyCost + iterations(condition, rtol) * (1 + kMappedCycleCost);
    if (components == 1 && cycles < diagonal) return {Preconditioning::multigrid, cycles};
    return {Preconditioning::diagonal, diagonal};
  }
  const double multigrid =
      kHierarchyCost + iterations(kCycleCondition * found.misfit, rtol) * (1 + kCycleCost);
  const double contrast = (1 + found.most_stiffness) / (1 + found.least_stiffness);
  const double fft = iterations(contrast * found.misfit, rtol) * (1 + fft_cost(grid));
  if (fft_fits && found.most_stiffness > 1 && fft < std::min(diagonal, multigrid))
    return {Preconditioning::fft, fft};
  if (multigrid < diagonal) return {Preconditioning::multigrid, multigrid};
  return {Preconditioning::diagonal, diagonal};
}

Choice choose(const Grid& grid, const TensionSurvey& found, double rtol) {
  const double k2 = largest_wave_number_squared(grid);
  if (!(k2 * found.most_resistance() > 1)) return {Preconditioning::diagonal, 0};
  const double diagonal = iterations(1 + k2 * found.most_resistance(), rtol) * (1 + kDiagonalCost);
  if (grid.is_mapped()) return {Preconditioning::diagonal, diagonal};
  const double fft = std::min(tension_fft_cost(grid, found, 1, rtol), tension_fft_cost(grid, found, 2, rtol));
  if (fft < diagonal) return {Preconditioning::fft, fft};
  return {Preconditioning::diagonal, diagonal};
}

double nested_error(double stiffness, double steepness, double rtol) {
  const double outer = nested_iterations(stiffness, steepness, rtol);
  // All but the first of those do twice as well as the polynomial's bound, and few waves are as bad as that.
  constexpr double kBelowBound = 1.15;
  return std::min(kBelowBound * 2 * std::pow(0.5 * rtol, 1 / outer), 0.5);
}

Choice choose_nested(const Grid& grid, const TensionSurvey& found, double steepness, double rtol) {
  const double stiffness = largest_wave_number_squared(grid) * found.most_resistance();
  if (!(stiffness < kStiffestNested && steepness < kSteepestNested))
    return {Preconditioning::nested, std::numeric_limits<double>::infinity()};
  const double outer = nested_iterations(stiffness, steepness, rtol) * std::sqrt(1 + 2 * steepness);
  // The cross product's means take this much from the tension's stiffness, and a step costs this much.
  const auto [part, each] = grid.spec().active_axes() == 2 ? std::pair{0.5, 0.3} : std::pair{0.33, 0.14};
  const double most =
      1 + largest_wave_number_squared(grid) * (part * found.most_tension + found.most_modulus);
  const double degree = iterations(most, nested_error(stiffness, steepness, rtol));
  return {Preconditioning::nested, kNestedSetUpCost + outer * (1 + kDiagonalCost + each * degree)};
}

bool second_transform_pays(const Grid& grid, const TensionSurvey& found, double rtol) {
  return tension_fft_cost(grid, found, 2, rtol) < tension_fft_cost(grid, found, 1, rtol);
}

bool single_precision_serves(double stiffness, double rtol) { return stiffness < 1e5 && rtol >= 1e-6; }

}  // namespace fvfeec
