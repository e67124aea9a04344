#pragma once

#include "derham/complex.hpp"
#include "derham/strain.hpp"
#include "kernel/loop.hpp"
#include "sides/condition.hpp"
#include "sides/tally.hpp"

// Fluxes of momentum, on the control volumes around the edges.
namespace fvfeec {

/// Values on the three kinds of interface of the control volumes around the edges along axis C.
template <int C>
using Interfaces = VectorField<edge(C) ^ edge(0), edge(C) ^ edge(1), edge(C) ^ edge(2)>;

/// Fluxes half a cell further along axis C: the mass flux through those interfaces, or from them to the
/// edges.
template <Vector V, int C>
FVFEEC_INLINE auto carrier(const V& flux, Axis<C> c) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return mean_flux(flux[a], a, c); });
}

/// The mean of component C of the velocity on those interfaces.
template <int C>
FVFEEC_INLINE auto centred(const EdgeField& u, Axis<C> c) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return mean<Weights::linear>(u[c], a); });
}

/// Adds `dt` of a stress on component C of the momentum, and its work at the velocity `w` of the interfaces.
/// That brings nothing through the sides if the stress is a multiple of dw/dn, with mirrored ghosts.
template <int C, Grids For = Grids::all, Vector Velocity>
FVFEEC_INLINE void add_stress_at(const Interfaces<C>& stress, const Velocity& w, double dt, Conserved& out) {
  constexpr Axis<C> c;
  const auto force = sum(by_axis([&](auto a) FVFEEC_LAMBDA { return strain_force(stress[a], c, a); }));
  compute<For>(out.grid(), out.grid().box(), set(out.m[c], out.m[c] + dt * force),
               set(out.energy, out.energy + dt * div(carrier(stress * w, c))));
}

/// The same at the centred velocity.
template <int C>
void add_stress(const Interfaces<C>& stress, const EdgeField& u, double dt, Conserved& out);

/// Moves component C of the momentum, whose velocity on the interfaces is `w`, and its kinetic energy. The
/// components must come in order, since the first starts from the energy of `base`.
template <int C>
void carry_momentum(const EdgeField& mass_flux, const Interfaces<C>& w, double dt, const Conserved& base,
                    Conserved& out);

}  // namespace fvfeec
