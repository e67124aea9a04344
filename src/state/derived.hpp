#pragma once

#include "state/state.hpp"

// Quantities for set-up and output. Each needs the ghosts of its argument, and gives own points only.
namespace fvfeec {

void find_velocity(const Conserved& state, EdgeField& u);
/// This one fills all the ghosts of u too. Collective.
void find_ghosted_velocity(const Conserved& state, EdgeField& u);
EdgeField edge_velocity(const Conserved& state);
/// Collective.
NodeVectorField node_velocity(const Conserved& state);
NodeVectorField node_magnetic_field(const State& state);
NodeField scalar_per_mass(const Conserved& state, std::size_t index);

/// B += curl a. A takes a value in every slot of `grid.box(0, 1)`.
void add_curl(const EdgeField& a, FaceField& B);
CellField divergence(const FaceField& B);

}  // namespace fvfeec
