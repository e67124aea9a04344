#pragma once

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "sides/condition.hpp"
#include "sides/tally.hpp"

// Fluxes of momentum, on the control volumes around the edges.
namespace fvfeec {

/// Values on the three kinds of interface of the control volumes around the edges along axis C.
template <int C>
using Interfaces = VectorField<edge(C) ^ edge(0), edge(C) ^ edge(1), edge(C) ^ edge(2)>;

/// The mass flux through those interfaces.
template <int C>
FVFEEC_INLINE auto carrier(const EdgeField& mass_flux, Axis<C> c) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return mean(mass_flux[a], c); });
}

/// The divergence at the nodes of a flux on those interfaces.
template <Vector V, int C>
FVFEEC_INLINE auto node_divergence(const V& flux, Axis<C> c) {
  return div(by_axis([&](auto a) FVFEEC_LAMBDA { return mean(flux[a], c); }));
}

/// Counts the energy that `dt` of such a flux brings in through the sides.
template <Vector V, int C>
FVFEEC_INLINE void count_interface_flux(const V& flux, Axis<C> c, double dt, Conserved& out) {
  count_flux(out.grid(), by_axis([&](auto a) FVFEEC_LAMBDA { return mean(flux[a], c); }), dt,
             out.entered.energy);
}

/// Adds `dt` of a stress on component C of the momentum, and its work at the velocity `w` of the interfaces.
/// That brings nothing through the sides if the stress is a multiple of dw/dn, with mirrored ghosts.
template <int C, Vector Velocity>
FVFEEC_INLINE void add_stress(const Interfaces<C>& stress, const Velocity& w, double dt, Conserved& out) {
  constexpr Axis<C> c;
  compute(out.grid(), out.grid().box(), set(out.m[c], out.m[c] + dt * div(stress)),
          set(out.energy, out.energy + dt * node_divergence(stress * w, c)));
}

/// The mean of component C of the velocity on those interfaces.
template <int C>
FVFEEC_INLINE auto centred(const EdgeField& u, Axis<C> c) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return mean(u[c], a); });
}

/// Moves component C of the momentum, whose velocity on the interfaces is `w`, and its kinetic energy. The
/// components must come in order, since the first starts from the energy of `base`.
template <int C>
void carry_momentum(const EdgeField& mass_flux, const Interfaces<C>& w, double dt, const Conserved& base,
                    Conserved& out) {
  const Grid& grid = base.grid();
  constexpr Axis<C> c;
  const auto flux = carrier(mass_flux, c) * w;
  const NodeField& energy = C == 0 ? base.energy : out.energy;
  compute(grid, grid.box(), set(out.m[c], base.m[c] - dt * div(flux)),
          set(out.energy, energy - 0.5 * dt * node_divergence(flux * w, c)));

  count_interface_flux(flux * w, c, 0.5 * dt, out);
  for (const auto& condition : grid.conditions()) {
    count_change(condition->side(), out.energy, &out.entered.energy,
                 [&] { condition->correct_kinetic_energy(C, mass_flux[c], w[c], dt, out.energy); });
  }
}

}  // namespace fvfeec
