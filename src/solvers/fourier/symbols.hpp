#pragma once

#include "solvers/fourier/transform.hpp"

// The inverses of the constant-coefficient operators, wave by wave. They are found anew in each application,
// which costs less than to keep them in memory. Axes and components are in the order of the transform.
namespace fvfeec::fourier {

/// 1 / (1 + sum of stiffness sin^2(k h / 2)) on each component.
template <class Real>
void invert_diffusion(const Waves<Real>& waves, int components, const Real3& stiffness);

struct Tension {
  std::array<Real3, 3> tensor;  ///< dt^2 mean(B B) / rho
  double modulus;               ///< dt^2 mean(K) / rho
  double diffusion;             ///< dt eta
  double viscosity;             ///< dt mean(mu) / rho
  Real3 inverse_spacing;
};

/// The inverse of 1 + P^T C^T R C P + G K G^T and the viscous stress, on the first two or all three
/// components.
template <class Real>
void invert_tension(const Waves<Real>& waves, int components, const Tension& tension);

}  // namespace fvfeec::fourier
