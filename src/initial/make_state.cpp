#include "initial/make_state.hpp"

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {

State make_state(const Gas& gas, Primitive primitive) {
  const Grid& grid = primitive.rho.grid();
  State state(grid, std::move(primitive.scalar_names));
  state.rho = std::move(primitive.rho);
  state.p = std::move(primitive.p);
  state.B = std::move(primitive.B);
  if (state.held_B) state.held_B->copy_from(state.B);
  state.fill_ghosts();

  EdgeField& u = primitive.u;
  Constraints constraints(gas.resistivity, state.B);
  constraints.hold(u);
  constraints.pin_velocity(u);
  fill_ghosts(1, {{u, Beyond::flow}});
  compute(grid, grid.box(), set(state.m, to_edges(state.rho) * u),
          set(state.energy, total_energy(GasLaw(gas), state.rho, u, state.p, state.B)));
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    compute(grid, grid.box(), set(state.scalars[n], state.rho * primitive.scalars[n]));
  }
  return state;
}

}  // namespace fvfeec
