#pragma once

#include "derham/complex.hpp"

// Energies per volume, at the nodes.
namespace fvfeec {

FVFEEC_INLINE auto kinetic_energy(const NodeField& rho, const EdgeField& u) {
  return 0.5 * dot(to_edges(rho), square(u));
}

FVFEEC_INLINE auto magnetic_energy(const FaceField& B) { return 0.5 * sum(to_nodes(square(B))); }

}  // namespace fvfeec
