#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "solvers/tension_survey.hpp"

// Which preconditioner should reach the tolerance soonest, by a model of iterations and their cost. The
// choice depends on the present coefficients alone, never on a timing or an earlier solve, so that a restart
// repeats it.
namespace fvfeec {

enum class Preconditioning { diagonal, fft, multigrid, profile, nested };

/// As in -acoustic_pc_type and in the log.
constexpr std::array<std::string_view, 5> kPreconditioningNames{"diagonal", "fft", "multigrid", "profile",
                                                                "nested"};

namespace profile {
class Model;
}

/// Costs are in units of one iteration without a preconditioner.
struct Choice {
  Preconditioning kind;
  double cost;
  int axis = 0;        ///< of a profile
  bool twice = false;  ///< it is corrected for the density, which takes a second pass
};

/// The best but for the profile inverse, whose model takes a survey of its own.
Choice choose(const Grid& grid, const DiffusionOperator::Survey& found, int components, bool fft_fits,
              double rtol);
Choice choose(const Grid& grid, const TensionSurvey& found, double rtol);
/// The nested inverse, for an operator that it fits. `steepness` is that of the terms which it lacks.
Choice choose_nested(const Grid& grid, const TensionSurvey& found, double steepness, double rtol);
/// What its polynomial may leave of a residual, if the solve needs `rtol`.
double nested_error(double stiffness, double steepness, double rtol);
/// The profile inverse along its best axis.
Choice choose(const Grid& grid, const profile::Model& model, int components, double rtol);
/// Whether it could beat that other choice if it were exact, and whether it does.
bool profile_may_win(const Grid& grid, int components, const Choice& other);
bool profile_wins(const Grid& grid, double cost, const Choice& other);
/// Whether the FFT inverse should be corrected for the density, which takes a second transform.
bool second_transform_pays(const Grid& grid, const TensionSurvey& found, double rtol);

/// Whether an FFT in single precision serves as well: its round-off comes back multiplied by the stiffness.
bool single_precision_serves(double stiffness, double rtol);

}  // namespace fvfeec
