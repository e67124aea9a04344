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

/// What they are to hold: the given values, and else those of an earlier state.
struct HeldGas {
  const SideValues& given;
  const State& earlier;

  /// Sets the density and the scalars.
  void restore_mass(Conserved& state) const;
  void restore_pressure(NodeField& p) const;
  /// Sets the pressure, and the energy that it implies.
  void restore_energy(const GasLaw& law, const EdgeField& u, State& state) const;
};

}  // namespace fvfeec
