#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "solvers/tension_survey.hpp"

// Which preconditioner should reach the tolerance soonest, by a model of iterations and their cost. The
// choice depends on the present coefficients alone, never on a timing or an earlier solve, so that a restart
// repeats it.
namespace fvfeec {

enum class Preconditioning { diagonal, fft, multigrid };

/// As in -acoustic_pc_type and in the log.
constexpr std::array<std::string_view, 3> kPreconditioningNames{"diagonal", "fft", "multigrid"};

Preconditioning choose(const Grid& grid, const DiffusionOperator::Survey& found, bool fft_fits, double rtol);
Preconditioning choose(const Grid& grid, const TensionSurvey& found, double rtol);
/// Whether the FFT inverse should be corrected for the density, which takes a second transform.
bool second_transform_pays(const Grid& grid, const TensionSurvey& found, double rtol);

/// Whether an FFT in single precision serves as well: its round-off comes back multiplied by the stiffness.
bool single_precision_serves(double stiffness, double rtol);

}  // namespace fvfeec
