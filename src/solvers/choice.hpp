#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "solvers/tension_survey.hpp"

// Which preconditioner should reach the tolerance soonest, by a model of iterations and their cost. The
// choice depends on the present coefficients alone, never on a timing or an earlier solve, so that a restart
// repeats it.
namespace fvfeec {

enum class Preconditioning { diagonal, fft, multigrid, profile };

/// As in -acoustic_pc_type and in the log.
constexpr std::array<std::string_view, 4> kPreconditioningNames{"diagonal", "fft", "multigrid", "profile"};

namespace profile {
class Model;
}

/// Costs are in units of one iteration without a preconditioner.
struct Choice {
  Preconditioning kind;
  double cost;
  int axis = 0;  ///< of a profile
};

/// The best but for the profile inverse, whose model takes a survey of its own.
Choice choose(const Grid& grid, const DiffusionOperator::Survey& found, bool fft_fits, double rtol);
Choice choose(const Grid& grid, const TensionSurvey& found, double rtol);
/// The profile inverse along its best axis.
Choice choose(const Grid& grid, const profile::Model& model, int components, double rtol);
/// What that costs if it is exact.
double least_profile_cost(const Grid& grid, int components);
/// Whether the FFT inverse should be corrected for the density, which takes a second transform.
bool second_transform_pays(const Grid& grid, const TensionSurvey& found, double rtol);

/// Whether an FFT in single precision serves as well: its round-off comes back multiplied by the stiffness.
bool single_precision_serves(double stiffness, double rtol);

}  // namespace fvfeec
