#pragma once

#include "derham/complex.hpp"
#include "physics/gas_law.hpp"

// Energies per volume, at the nodes.
namespace fvfeec {

/// The part of the total energy that its round-off may amount to. A smaller internal energy cannot be told.
constexpr double kEnergyRoundOff = 2e-15;

FVFEEC_INLINE auto kinetic_energy(const NodeField& rho, const EdgeField& u) {
  return 0.5 * dot(to_edges(rho), square(u));
}

FVFEEC_INLINE auto magnetic_energy(const FaceField& B) { return 0.5 * sum(to_nodes(square(B))); }

FVFEEC_INLINE auto total_energy(const GasLaw& law, const NodeField& rho, const EdgeField& u,
                                const NodeField& p, const FaceField& B) {
  return law.energy(rho, p) + kinetic_energy(rho, u) + magnetic_energy(B);
}

}  // namespace fvfeec
