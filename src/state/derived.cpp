#include "state/derived.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"

namespace fvfeec {

void find_velocity(const Conserved& state, EdgeField& u) {
  compute(state.grid(), state.grid().box(), set(u, state.m / to_edges(state.rho)));
}

void find_ghosted_velocity(const Conserved& state, EdgeField& u) {
  find_velocity(state, u);
  fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
}

EdgeField edge_velocity(const Conserved& state) {
  EdgeField u(state.grid());
  find_velocity(state, u);
  return u;
}

NodeVectorField node_velocity(const Conserved& state) {
  const Grid& grid = state.grid();
  EdgeField u = edge_velocity(state);
  fill_ghosts(1, {{u, Beyond::flow}});
  NodeVectorField result(grid);
  compute(grid, grid.box(), set(result, to_nodes<Weights::plain>(u)));
  return result;
}

NodeVectorField node_magnetic_field(const State& state) {
  const Grid& grid = state.grid();
  NodeVectorField result(grid);
  compute(grid, grid.box(), set(result, to_nodes<Weights::plain>(state.B)));
  for (const Side& side : grid.sides()) {
    if (!side.boundary.traits().holds_gas || !state.held_B) continue;
    compute(grid, grid.box().plane(side.axis, side.node),
            set(result, to_nodes<Weights::plain>(*state.held_B)));
  }
  for (const Side& side : grid.sides()) {
    if (!side.boundary.traits().is_axis) continue;
    for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) {
      for (const int axis : {1, 2}) result[axis][at] *= grid.metric().lever(axis, at, kNode) > 0 ? 1 : 0;
    });
  }
  return result;
}

NodeField scalar_per_mass(const Conserved& state, std::size_t index) {
  NodeField result(state.grid());
  compute(state.grid(), state.grid().box(), set(result, state.scalars[index] / state.rho));
  return result;
}

void add_curl(const EdgeField& a, FaceField& B) { compute(B.grid(), B.grid().box(), set(B, B + curl(a))); }

CellField divergence(const FaceField& B) {
  CellField result(B.grid());
  compute(B.grid(), B.grid().box(), set(result, div(B)));
  return result;
}

}  // namespace fvfeec
