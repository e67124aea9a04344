#pragma once

#include <array>
#include <string_view>

namespace fvfeec {

enum class Reconstruction { first, minmod, koren, unlimited, feec };
enum class Flux { upwind, rusanov };
/// `standard` is the paper's compact form.
enum class CrossProduct { standard, orthogonal, balanced, automatic };
constexpr std::array<std::string_view, 4> kCrossProductNames{"compact", "orthogonal", "balanced", "auto"};
constexpr std::string_view name_of(CrossProduct product) {
  return kCrossProductNames[static_cast<int>(product)];
}

/// What the energy equation is solved for: `gas` leaves the magnetic energy out.
enum class Energy { total, gas };

/// As `outer_iterations`: as many as the leftover needs.
constexpr int kAutomaticRounds = -1;

/// Which waves a speed counts. `automatic` is the flow's, with the fast speed added in shocks.
enum class Speed { automatic, flow, alfven, mhd };

/// How the terms are discretised. The defaults are those of the imex scheme.
struct Method {
  Reconstruction reconstruction = Reconstruction::koren;
  Flux flux = Flux::upwind;
  Speed rusanov_speed = Speed::flow;
  CrossProduct cross_product = CrossProduct::automatic;
  double theta_b = 1;
  double theta_p = 1;
  double theta_eta = 1;
  double c_h = 0;
  double c_eta = 0;
  int outer_iterations = kAutomaticRounds;  ///< the paper's R
  int picard_b = 0;                         ///< S_b
  double picard_b_tol = 0;                  ///< epsilon of S_b(epsilon); 0 turns it off
  int picard_p = 0;                         ///< S_p
  Energy energy = Energy::total;
};

}  // namespace fvfeec
