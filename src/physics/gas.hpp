#pragma once

namespace fvfeec {

/// The constants of the gas as users give them, in units with mu_0 = 1. Terms take a Fluid instead.
struct Gas {
  double gamma = 5.0 / 3;
  double cv = 1;
  double viscosity = 0;     ///< dynamic, mu
  double conductivity = 0;  ///< kappa
  double resistivity = 0;   ///< a diffusivity, eta
  bool isothermal = false;  ///< it gains or loses the heat that keeps p = rho c^2, with Sources::sound_speed

  /// R in p = rho R T.
  double constant() const;
};

}  // namespace fvfeec
