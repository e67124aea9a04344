#include "time/floors.hpp"

#include <algorithm>

#include "mesh/halo.hpp"
#include "state/derived.hpp"
#include "state/survey.hpp"

namespace fvfeec {

void apply_floors(const GasLaw& law, const Scheme& scheme, State& state, EdgeField& u, Clock& clock) {
  const Grid& grid = state.grid();
  NodeField wanted = pressure_from_energy(law, state, u);
  std::array<double, 2> added{};
  if (scheme.rho_floor) {
    // The new mass brings no momentum, and leaves the pressure as it was.
    for_each_index(grid.box(), [&](const Index3& at) {
      const double missing = *scheme.rho_floor - state.rho[at];
      if (!(missing > 0)) return;
      added[0] += missing * grid.share(at);
      for (NodeField& scalar : state.scalars)
        scalar[at] *= state.rho[at] > 0 ? *scheme.rho_floor / state.rho[at] : 0;
      state.rho[at] = *scheme.rho_floor;
    });
    fill_ghosts(kGhostWidth, {state.rho});
    find_ghosted_velocity(state, u);
  }
  const NodeField present = pressure_from_energy(law, state, u);
  for_each_index(grid.box(), [&](const Index3& at) {
    if (scheme.p_floor) {
      wanted[at] = std::max(wanted[at], *scheme.p_floor);
      state.p[at] = std::max(state.p[at], *scheme.p_floor);
    }
    const double energy = law.energy_per_pressure(state.rho[at], wanted[at]) * (wanted[at] - present[at]);
    state.energy[at] += energy;
    added[1] += energy * grid.share(at);
  });
  fill_ghosts(kGhostWidth, {state.p});
  grid.comm().sum_and_max(added, 2);
  clock.floor_mass += added[0] * grid.spec().cell_volume();
  clock.floor_energy += added[1] * grid.spec().cell_volume();
}

}  // namespace fvfeec
