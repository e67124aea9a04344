#include "sides/conducting.hpp"

#include <cmath>

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"

namespace fvfeec {

void clear_sides(bool SideTraits::*trait, EdgeField& field) {
  const Grid& grid = field.grid();
  for (const Side& side : grid.sides()) {
    if (!(side.boundary.traits().*trait)) continue;
    Array& first = field[(side.axis + 1) % 3];
    Array& second = field[(side.axis + 2) % 3];
    for_each_index(grid.box(kSideLayers).plane(side.axis, side.node),
                   [&](const Index3& at) { first[at] = second[at] = 0; });
  }
}

void clear_conducting_sides(EdgeField& field) { clear_sides(&SideTraits::conducting, field); }

EdgeField find_closed_current(const FaceField& B) {
  EdgeField J(B.grid());
  compute(B.grid(), B.grid().box(1), set(J, curl(B)));
  clear_conducting_sides(J);
  fill_beyond_boundaries(1, J);
  return J;
}

int field_mirror_sign(const Boundary& side, bool normal) {
  return normal == side.traits().conducting ? -1 : 1;
}

void spare_tied_layer(const FaceField& B, EdgeField& E) {
  constexpr double kGrazing = 1e-6;  // the square of the angle below which lines do not count as crossing
  const Grid& grid = B.grid();
  for_each_node_of(&SideTraits::impermeable, grid, grid.box(1), [&](const Side& side, const Index3& at) {
    const auto [b, c] = tangents_of(side.axis);
    const Index3 inner = side.inside(at);
    const auto squares = [&](int component, int axis, const Index3& where) {
      return std::pow(B[component][where], 2) + std::pow(B[component][moved(where, axis, -1)], 2);
    };
    const double across = squares(side.axis, b, at) + squares(side.axis, b, moved(at, c, -1));
    if (!(across > kGrazing * (squares(b, c, inner) + squares(c, b, inner)))) return;
    const Index3 next = moved(at, side.axis, -side.outward);
    E[side.axis][inner] = E[b][next] = E[c][next] = 0;
  });
}

void carry_field_in(const Side& side, const EdgeField& u, const FaceField& B, EdgeField& E) {
  const Grid& grid = E.grid();
  const Box plane = grid.box(kSideLayers).plane(side.axis, side.node);
  EdgeField given(grid);
  compute(grid, plane, set(given, -cross(u, B)));
  for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
    for_each_index(plane, [&](const Index3& at) { E[axis][at] = given[axis][at]; });
  }
}

}  // namespace fvfeec
