#pragma once

#include "mesh/field.hpp"

// Operations that do not depend on where an array lives.
namespace fvfeec {

struct Scaled {
  double factor;
  const Array& array;
};

/// `out` may be one of the terms.
void add_up(const Box& box, Array& out, const Scaled& first, const Scaled& second);

/// Copies one component of a solver's vector to the slots of `grid.box()`.
void unpack(const double* component, Array& out);

/// The place of a slot in one component of a solver's vector.
inline std::ptrdiff_t packed_index(const Grid& grid, const Index3& at) { return grid.box().place_of(at); }

/// The place of a slot of one component in the whole vector.
inline std::ptrdiff_t packed_index(const Grid& grid, int component, const Index3& at) {
  return component * grid.box().size() + packed_index(grid, at);
}

template <Stagger X, Stagger Y, Stagger Z>
void unpack(const double* vector, VectorField<X, Y, Z>& out) {
  for (int axis = 0; axis < 3; ++axis) unpack(vector + axis * out.grid().box().size(), out[axis]);
}

}  // namespace fvfeec
