#pragma once

#include <optional>

#include "kernel/loop.hpp"
#include "physics/gas_law.hpp"
#include "sides/tally.hpp"

namespace fvfeec {

// The sides that have a temperature or a heat flux.

/// Calls `visit(Side, Index3)` for the nodes of those with a temperature, and `layers` of ghosts.
template <class Visit>
void for_each_isothermal_node(const Grid& grid, int layers, const Visit& visit) {
  for (const auto& condition : grid.conditions()) {
    if (condition->is_isothermal())
      for_each_index(condition->nodes(layers), [&](const Index3& at) { visit(condition->side(), at); });
  }
}

double wall_temperature(const SideValues& given, const Side& side, const Index3& at);

/// Takes the heat that `heat`, an expression, has released on those nodes out of the energy.
template <class Heat>
void drain_into_sides(const Heat& heat, Conserved& state) {
  const Grid& grid = state.grid();
  std::optional<NodeField> released;
  for (const auto& condition : grid.conditions()) {
    if (condition->is_isothermal())
      compute(grid, condition->nodes(), set(released ? *released : released.emplace(grid), heat));
  }
  if (!released) return;
  // Two sides may share a node.
  for_each_isothermal_node(grid, 0, [&, &left = *released](const Side& side, const Index3& at) {
    add_and_count(state.energy, at, -std::exchange(left[at], 0), side.number(), &state.entered.energy);
  });
}

/// An energy that gains heat, and where that is counted, if anywhere.
struct Heated {
  NodeField& energy;
  Budget::Amounts* entered = nullptr;
};

/// Imposes the temperatures on T, which has a layer of ghosts, so that the heat which leaves their nodes for
/// the inside is the side's. Also gives their gas `part` of the energy that it lacks of their temperature.
void impose_temperatures(const GasLaw& law, const SideValues& given, const NodeField& rho, const NodeField& p,
                         double part, NodeField& T, const Heated& out);

/// Adds `dt` of the given heat fluxes.
void add_heat_fluxes(const SideValues& given, double dt, const Heated& out);

}  // namespace fvfeec
