#include "sides/wall_heat.hpp"

namespace fvfeec {

double wall_temperature(const SideValues& given, const Side& side, const Index3& at) {
  const std::optional<SidePlane>& varying = given.of(side.number()).temperature;
  return varying ? (*varying)[at] : side.boundary.temperature.value_or(0);
}

void impose_temperatures(const GasLaw& law, const SideValues& given, const NodeField& rho, const NodeField& p,
                         double part, NodeField& T, const Heated& out) {
  const Grid& grid = T.grid();
  for_each_isothermal_node(
      grid, 1, [&](const Side& side, const Index3& at) { T[at] = wall_temperature(given, side, at); });
  for_each_isothermal_node(grid, 0, [&](const Side& side, const Index3& at) {
    const double wall = wall_temperature(given, side, at);
    T[moved(at, side.axis, side.outward)] = 2 * wall - T[moved(at, side.axis, -side.outward)];
    const double missing = law.energy_at(rho[at], wall) - law.energy(rho[at], p[at]);
    const double walls_here = 0.5 / grid.part(at);
    add_and_count(out.energy, at, part * missing / walls_here, side.number(), out.entered);
  });
}

void add_heat_fluxes(const SideValues& given, double dt, const Heated& out) {
  const Grid& grid = out.energy.grid();
  for (const Side& side : grid.sides()) {
    const std::optional<SidePlane>& flux = given.of(side.number()).heat_flux;
    if (!flux) continue;
    for_each_index(flux->own(), [&](const Index3& at) {
      const double per_volume = 2 * grid.metric().scale(Scale::inverse_volume, side.axis, side.node) *
                                grid.metric().kappa(side.axis, at, kNode);
      add_and_count(out.energy, at, dt * per_volume * (*flux)[at], side.number(), out.entered);
    });
  }
}

}  // namespace fvfeec
