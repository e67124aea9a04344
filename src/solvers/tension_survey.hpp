#pragma once

#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// What the preconditioners need to know of a tension operator's coefficients.
struct TensionSurvey {
  double density = 1;              ///< its mean
  double middle_density = 1;       ///< the geometric mean of the largest and the least
  double density_contrast = 1;     ///< largest over least
  std::array<Real3, 3> tension{};  ///< dt^2 mean(B B) / mean(rho)
  Real3 mean_field{};              ///< dt mean(B) / sqrt(mean(rho))
  double most_tension = 0;         ///< the largest dt^2 B^2 / rho
  double modulus = 0;              ///< dt^2 mean(K) / mean(rho)
  double most_modulus = 0;         ///< the largest dt^2 K / rho
  double modulus_contrast = 1;     ///< of K + B^2: its largest value over its mean
  double diffusion = 0;            ///< dt eta
  double viscosity = 0;            ///< dt mean(mu) / mean(rho)
  double most_viscosity = 0;       ///< the largest dt mu / rho
  double viscosity_contrast = 1;   ///< of mu and the inertia at the scale of the grid: largest over least

  double most_resistance() const { return most_tension + most_modulus + most_viscosity; }

  double trace() const { return tension[0][0] + tension[1][1] + tension[2][2]; }
};

/// Collective.
TensionSurvey survey(const TensionOperator& matrix);

/// The sum of 4 / spacing^2, which turns a tension into a stiffness.
double largest_wave_number_squared(const Grid& grid);

/// The sign of the velocity across an axis in the mirror image beyond its sides; the other components take
/// the opposite one. Where the field crosses a closed side it ties the flow along it, and otherwise the side
/// stops the flow across it, as it also does if the gas is stiffer than that field. An open side is the
/// reverse.
int normal_mirror_sign(const GridSpec& spec, const TensionSurvey& found, int axis);

}  // namespace fvfeec
