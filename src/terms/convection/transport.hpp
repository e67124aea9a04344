#pragma once

#include "physics/gas_law.hpp"
#include "physics/limiter.hpp"
#include "state/state.hpp"

// Convection of mass, momentum and kinetic energy, each on its own control volume. Momentum never leaves its
// edges: moving it to the nodes and back gives negative pressure at strong shocks.
namespace fvfeec {

/// What is carried. rho and u have all their ghosts.
struct Carried {
  const NodeField& rho;
  const EdgeField& u;
  const NodeField& slope_weight;
  Limiter limiter;
};

/// Sets rho, m and energy of `out` to those of `base` after `dt` of upwind transport, and returns the mass
/// flux. `out` may be `base`. With the density `origin` of the step's start, the mass flux keeps
/// the bounds of terms/convection/bounds.hpp.
EdgeField transport_upwind(const Carried& carried, double dt, const Conserved& base, Conserved& out,
                           const NodeField* origin = nullptr);

/// The same with the paper's Rusanov flux. `speed` is its s along each axis, with two layers of ghosts.
EdgeField transport_rusanov(const Carried& carried, const NodeVectorField& speed, double dt,
                            const Conserved& base, Conserved& out);

/// The rest of the Rusanov flux, for a speed above the flow's: it diffuses the internal energy too.
void add_rusanov_heat_flux(const Carried& carried, const NodeVectorField& speed, const NodeField& p,
                           const GasLaw& law, double dt, Conserved& out);

}  // namespace fvfeec
