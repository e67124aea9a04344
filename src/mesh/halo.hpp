#pragma once

#include <initializer_list>

#include "mesh/field.hpp"

namespace fvfeec {

/// How a quantity continues beyond a side of the box. Unless said otherwise, it is mirrored.
enum class Beyond {
  even,    ///< scalars and B
  flow,    ///< velocities and fluxes: what is staggered across a wall changes sign
  zero,    ///< what is staggered across a side of any kind changes sign
  linear,  ///< what lies on the side goes on in a straight line, so a mean across it is one-sided
  sloped,  ///< `linear` on an open side, and `even` on a wall
};

/// One to three arrays and their rule.
struct Ghosted {
  Ghosted(Array& array, Beyond beyond = Beyond::even) : arrays{&array}, rule(beyond) {}
  template <Stagger X, Stagger Y, Stagger Z>
  Ghosted(VectorField<X, Y, Z>& field, Beyond beyond = Beyond::even)
      : arrays{&field.x, &field.y, &field.z}, rule(beyond) {}

  std::array<Array*, 3> arrays{};
  Beyond rule;
};

/// Fills `layers` of ghosts, corners included, from other ranks and beyond the boundaries. Only ghost points
/// move, in one message per neighbour along each axis for all the fields. Collective.
void fill_ghosts(int layers, std::initializer_list<Ghosted> fields);

/// Fills only the ghosts beyond the boundaries, for a field that was computed on its other ghosts.
void fill_beyond_boundaries(int layers, const Ghosted& field);

}  // namespace fvfeec
