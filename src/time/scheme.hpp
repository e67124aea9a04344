#pragma once

#include <optional>

#include "state/method.hpp"

namespace fvfeec {

enum class Integrator { imex, theta };

/// How the run moves through time. The defaults are those of imex; `paper()` gives those of theta.
struct Scheme {
  Integrator integrator = Integrator::imex;
  Method method{};
  double cfl = 0.65;
  Speed dt_speed = Speed::automatic;
  std::optional<double> dt_max{};
  std::optional<double> fixed_dt{};
  int max_retries = 8;  ///< of one step
  std::optional<double> rho_floor{};
  std::optional<double> p_floor{};

  /// Whether the user asks for shorter steps than the default. Both stages of imex then take every explicit
  /// term, which removes most of an error of order h^2 dt and costs a tenth more.
  bool is_refined() const { return fixed_dt || dt_max || cfl < Scheme{}.cfl; }

  static Scheme paper() {
    return {.integrator = Integrator::theta,
            .method = {.reconstruction = Reconstruction::minmod,
                       .flux = Flux::rusanov,
                       .cross_product = CrossProduct::standard,
                       .outer_iterations = 1,
                       .picard_p = 1},
            .cfl = 0.9,
            .dt_speed = Speed::flow};
  }
};

}  // namespace fvfeec
