#include "sides/stage_sides.hpp"

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"

namespace fvfeec {

StageSides::StageSides(const StageStart& start) : stage_(start.stage) {
  for (const auto& condition : start.u.grid().conditions()) {
    if (auto stage = condition->begin_stage(start)) parts_.push_back({condition->nodes(), std::move(stage)});
  }
}

void StageSides::add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                            NodeField& energy) const {
  for (const Part& part : parts_) part.stage->add_energy(enthalpy, p, u, energy);
}

void StageSides::add_pressure(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                              const EdgeField& m, const NodeField& share, NodeField& next) const {
  for (const Part& part : parts_) {
    NodeField gain(p.grid());
    for_each_index(part.nodes, [&](const Index3& at) { gain[at] = 0; });
    part.stage->add_enthalpy(enthalpy, p, u, m, gain);
    for_each_index(part.nodes, [&](const Index3& at) {
      next[at] += stage_.fluid.law.pressure_per_energy(stage_.start.rho[at], p[at]) * share[at] * gain[at];
    });
  }
}

void StageSides::add_mass(const NodeField& p, const EdgeField& u, Conserved& state) const {
  const Grid& grid = state.grid();
  NodeField gain(grid);
  gain.fill(0);
  for (const Part& part : parts_) part.stage->add_mass(state.rho, p, u, gain);
  set_held_nodes(0, gain);
  fill_ghosts(1, {gain});
  for (NodeField& scalar : state.scalars)
    compute(grid, grid.box(), set(scalar, scalar + scalar * gain / state.rho));
  compute(grid, grid.box(), set(state.rho, state.rho + gain), set(state.m, state.m + to_edges(gain) * u),
          set(state.energy, state.energy + kinetic_energy(gain, u)));
  fill_ghosts(kGhostWidth, {state.rho});
}

}  // namespace fvfeec
