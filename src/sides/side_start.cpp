#include "sides/side_start.hpp"

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"
#include "sides/open/first_outside.hpp"
#include "sides/open/outside.hpp"
#include "sides/side_field.hpp"
#include "state/derived.hpp"

namespace fvfeec {

void impose_given_values(const GasLaw& law, const SideValues& given, Constraints& constraints, EdgeField& u,
                         State& state) {
  if (given.is_empty()) return;
  const Grid& grid = state.grid();
  constraints.hold(u);
  constraints.drive(grid, given);
  constraints.pin_velocity(u);
  fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
  State earlier(grid, state.scalar_names);
  earlier.copy_from(state);
  const HeldGas held{given, earlier};
  held.restore_mass(state);
  held.restore_pressure(state.p);
  hold_given_field(given, state);
  state.fill_ghosts();
  compute(grid, grid.box(), set(state.m, to_edges(state.rho) * u),
          set(state.energy, total_energy(law, state.rho, u, state.p, state.B)));
  find_ghosted_velocity(state, u);
}

void hold_given_field(const SideValues& given, State& state) {
  if (!state.held_B || given.is_empty()) return;
  for (const Side& side : state.grid().sides()) {
    write_given_field(side, given, *state.held_B);
    if (!side.boundary.traits().holds_gas || !given.of(side.number()).moves()) continue;
    for_each_index(
        state.grid().box().plane(side.axis, side.node),
        [&, &held = *state.held_B](const Index3& at) { held[side.axis][at] = state.B[side.axis][at]; });
  }
  fill_ghosts(kGhostWidth, {*state.held_B});
}

void prepare_side_memory(const GasLaw& law, const Constraints& constraints, const EdgeField& u,
                         bool has_body_force, State& state) {
  for (int side = 0; side < 6; ++side) {
    const SideTraits traits = state.grid().spec().boundary[side / 2][side % 2].traits();
    // A restart may have changed the kind of the side.
    const bool was_open = state.side_memory.contains(memory_name(side, kOutsidePlanes[0]));
    if (was_open != traits.open || !(traits.open || traits.holds_field))
      std::erase_if(state.side_memory, [&](const auto& entry) { return entry.second.side() == side; });
    if (traits.holds_field) remember_field(side, state);
  }
  remember_outside(law, constraints, u, has_body_force, state);
}

}  // namespace fvfeec
