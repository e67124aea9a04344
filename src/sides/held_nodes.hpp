#pragma once

#include "physics/gas_law.hpp"
#include "sides/condition.hpp"

// The nodes of sides with SideTraits::holds_gas, which no term may change.
namespace fvfeec {

/// Calls `visit(Index3)` for the own ones.
template <class Visit>
void for_each_held_node(const Grid& grid, const Visit& visit) {
  for_each_node_of(&SideTraits::holds_gas, grid, grid.box(),
                   [&](const Side& /*side*/, const Index3& at) { visit(at); });
}

inline void set_held_nodes(double value, NodeField& field) {
  for_each_held_node(field.grid(), [&](const Index3& at) { field[at] = value; });
}

inline void restore_held_nodes(const NodeField& held, NodeField& field) {
  for_each_held_node(field.grid(), [&](const Index3& at) { field[at] = held[at]; });
}

/// Gives them the pressure of `held`, and the energy that it implies.
void restore_held_pressure(const GasLaw& law, const State& held, const EdgeField& u, State& state);

}  // namespace fvfeec
