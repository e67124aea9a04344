#pragma once

#include "kernel/loop.hpp"
#include "physics/gas_law.hpp"
#include "sides/condition.hpp"

// The sides that have a temperature.
namespace fvfeec {

/// Calls `visit(Side, Index3, temperature)` for their nodes, and `layers` of ghosts.
template <class Visit>
void for_each_isothermal_node(const Grid& grid, int layers, const Visit& visit) {
  for (const auto& condition : grid.conditions()) {
    if (const std::optional<double> temperature = condition->temperature())
      for_each_index(condition->nodes(layers),
                     [&](const Index3& at) { visit(condition->side(), at, *temperature); });
  }
}

/// Takes the heat that `heat`, an expression, has released on their nodes out of the energy.
template <class Heat>
void drain_into_sides(const Heat& heat, NodeField& energy) {
  const Grid& grid = energy.grid();
  std::optional<NodeField> released;
  for (const auto& condition : grid.conditions()) {
    if (condition->temperature())
      compute(grid, condition->nodes(), set(released ? *released : released.emplace(grid), heat));
  }
  if (!released) return;
  // Two sides may share a node.
  for_each_isothermal_node(grid, 0,
                           [&, &left = *released](const Side& /*side*/, const Index3& at, double /*T*/) {
                             energy[at] -= std::exchange(left[at], 0);
                           });
}

/// Imposes them on T, which has a layer of ghosts, so that the heat which leaves their nodes for the inside
/// is the side's. Also gives their gas `part` of the energy that it lacks of their temperature.
void impose_temperatures(const GasLaw& law, const NodeField& rho, const NodeField& p, double part,
                         NodeField& T, NodeField& energy);

}  // namespace fvfeec
