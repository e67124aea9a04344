#pragma once

namespace fvfeec {

/// An ideal gas and its transport coefficients, in units with mu_0 = 1.
struct Gas {
  double gamma = 5.0 / 3;
  double cv = 1;
  double viscosity = 0;     ///< dynamic, mu
  double conductivity = 0;  ///< kappa
  double resistivity = 0;   ///< a diffusivity, eta

  /// R in p = rho R T.
  double constant() const { return (gamma - 1) * cv; }
};

}  // namespace fvfeec
