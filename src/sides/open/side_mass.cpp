#include "sides/open/side_mass.hpp"

#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"
#include "sides/open/outside.hpp"
#include "sides/tally.hpp"

namespace fvfeec {

void exchange_mass(NodeField& gain, const EdgeField& u, Conserved& state) {
  const Grid& grid = state.grid();
  fill_ghosts(1, {gain});
  for (NodeField& scalar : state.scalars)
    compute(grid, grid.box(), set(scalar, scalar + scalar * gain / state.rho));
  compute(grid, grid.box(), set(state.rho, state.rho + gain), set(state.m, state.m + to_edges(gain) * u),
          set(state.energy, state.energy + kinetic_energy(gain, u)));
}

void count_mass(const Side& side, const NodeField& gain, const EdgeField& u, Budget& entered,
                const std::function<void()>& work) {
  const Grid& grid = gain.grid();
  const Box nodes = grid.box().plane(side.axis, side.node);
  const auto kinetic = [&] { return reduce(grid, nodes, integral_of(grid, 0.5 * gain * dot(u, u)))[0]; };
  const double before = kinetic();
  count_change(side, gain, &entered.mass, work);
  entered.energy[side.number()] += kinetic() - before;
}

double implicit_share(const GridSpec& spec, const Survey& seen, double step) {
  if (spec.active_axes() < 2 || !spec.any_side(&SideTraits::open)) return 0;
  return outrunning(seen, step * crossing_rate(spec, seen.mhd_speed) / spec.active_axes());
}

NodeField find_compression(const NodeField& rho, const EdgeField& u, double dt, Budget& entered) {
  const Grid& grid = rho.grid();
  NodeField gain(grid);
  gain.fill(0);
  for (const Side& side : grid.sides()) {
    if (dt == 0 || !side.boundary.traits().open) continue;
    count_mass(side, gain, u, entered, [&] {
      compute(grid, grid.box().plane(side.axis, side.node), set(gain, dt * rho * div(u)));
      set_held_nodes(0, gain);
    });
  }
  return gain;
}

}  // namespace fvfeec
