#include "terms/convection/momentum_flux.hpp"

namespace fvfeec {

template <int C>
void add_stress(const Interfaces<C>& stress, const EdgeField& u, double dt, Conserved& out) {
  add_stress_at<C>(stress, centred(u, Axis<C>{}), dt, out);
}

template <int C>
void carry_momentum(const EdgeField& mass_flux, const Interfaces<C>& w, double dt, const Conserved& base,
                    Conserved& out) {
  const Grid& grid = base.grid();
  constexpr Axis<C> c;
  const auto flux = carrier(mass_flux, c) * w;
  const auto leaving = sum(by_axis([&](auto a) FVFEEC_LAMBDA { return momentum_divergence(flux[a], c, a); }));
  const NodeField& energy = C == 0 ? base.energy : out.energy;
  compute(grid, grid.box(), set(out.m[c], base.m[c] - dt * leaving),
          set(out.energy, energy - 0.5 * dt * div(carrier(flux * w, c))));
  count_flux(grid, carrier(flux * w, c), 0.5 * dt, out.entered.energy);
  for (const auto& condition : grid.conditions()) {
    count_change(condition->side(), out.energy, &out.entered.energy,
                 [&] { condition->correct_kinetic_energy(C, mass_flux[c], w[c], dt, out.energy); });
  }
}

template void add_stress<0>(const Interfaces<0>&, const EdgeField&, double, Conserved&);
template void add_stress<1>(const Interfaces<1>&, const EdgeField&, double, Conserved&);
template void add_stress<2>(const Interfaces<2>&, const EdgeField&, double, Conserved&);
template void carry_momentum<0>(const EdgeField&, const Interfaces<0>&, double, const Conserved&, Conserved&);
template void carry_momentum<1>(const EdgeField&, const Interfaces<1>&, double, const Conserved&, Conserved&);
template void carry_momentum<2>(const EdgeField&, const Interfaces<2>&, double, const Conserved&, Conserved&);

}  // namespace fvfeec
