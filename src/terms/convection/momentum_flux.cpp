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

// In a rigid rotation it is exactly a gradient.
EdgeField centrifugal_acceleration(const EdgeField& u) {
  const Grid& grid = u.grid();
  const auto of_angle = [&]<int B>(Axis<B> b, auto a) FVFEEC_LAMBDA {
    const auto rate = mean<turning(B)>(mean(times<Factor::inverse_lever>(u[b], b), b), a);
    return square(rate) * diff(0.5 * square(times<Factor::lever>(constant_at<kNode>(1), b)), a);
  };
  constexpr Axis<0> x;
  constexpr Axis<1> y;
  constexpr Axis<2> z;
  EdgeField acceleration(grid);
  compute<Grids::mapped>(grid, grid.box(), set(acceleration.x, of_angle(y, x) + of_angle(z, x)),
                         set(acceleration.y, of_angle(z, y)), set(acceleration.z, 0.0));
  return acceleration;
}

void add_centrifugal_force(const NodeField& rho, const EdgeField& u, double dt, Conserved& out) {
  const Grid& grid = u.grid();
  if (!grid.spec().is_curved()) return;
  const EdgeField acceleration = centrifugal_acceleration(u);
  compute<Grids::mapped>(grid, grid.box(), set(out.m, out.m + dt * to_edges(rho) * acceleration));
}

}  // namespace fvfeec
