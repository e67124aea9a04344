#include "sides/conducting.hpp"

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"

namespace fvfeec {

void clear_conducting_sides(EdgeField& field) {
  const Grid& grid = field.grid();
  for (const Side& side : grid.sides()) {
    if (!side.boundary.traits().conducting) continue;
    Array& first = field[(side.axis + 1) % 3];
    Array& second = field[(side.axis + 2) % 3];
    for_each_index(grid.box(kSideLayers).plane(side.axis, side.node),
                   [&](const Index3& at) { first[at] = second[at] = 0; });
  }
}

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
