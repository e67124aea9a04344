#pragma once

#include <string>

#include "sides/condition.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

// The tangential field on a side that does not conduct. A component lies where its current does: on the edges
// along the side's other axis. On a curved grid it is remembered as the value half a cell inside that has the
// same circulation.

/// The name of a quantity in State::side_memory.
std::string memory_name(int side, std::string_view quantity);
std::string field_name(int side, int component);

/// The value on a side of what lies half a cell inside it and further in. Of third order where it is smooth.
/// It is weighed by a table along the normal, relative to the first layer.
double extrapolate(const Side& side, const Array& values, Scale weight, const Index3& at);

/// Gives the state's memory the field on a side, unless it has that already, and fills its ghosts.
/// Collective.
void remember_field(int side, State& state);

/// Adds the current of `jump(Index3)`, by which a component on the side exceeds that half a cell inside.
template <class Jump>
void add_sheet(const Side& side, int component, int layers, const Jump& jump, EdgeField& J) {
  const Grid& grid = J.grid();
  const int along = 3 - side.axis - component;
  Array& current = J[along];
  for_each_index(grid.box(layers).plane(side.axis, side.node), [&](const Index3& at) {
    current[at] += sheet_factor(grid, side, component, at) * jump(at);
  });
}

/// Adds `factor` times the current between B and the sides with SideTraits::holds_field, on `layers` of
/// ghosts.
void add_held_current(const SideValues& given, const State& state, const FaceField& B, double factor,
                      int layers, EdgeField& J);

/// An insulating wall bears the part of its own current's force that lies along its normal: the gas beside it
/// could do no work on that current. Calls `take(axis, Index3, force)` for the edges that the product has
/// given that force to, those below the box included.
void for_each_borne_force(const FieldProduct& product, const EdgeField& J,
                          const std::function<void(int, const Index3&, double)>& take);

/// Takes `factor` times that from a solver's vector.
void take_borne_force(const FieldProduct& product, const EdgeField& J, double factor, double* packed);

/// Puts the components that are given on a side into the two layers of faces around it.
void write_given_field(const Side& side, const SideValues& given, FaceField& B);

}  // namespace fvfeec
