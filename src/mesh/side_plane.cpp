#include "mesh/side_plane.hpp"

#include "mesh/halo.hpp"

namespace fvfeec {

SidePlane::SidePlane(const Grid& grid, int side) : grid_(&grid), side_(side) {
  for (const Side& touched : grid.sides()) {
    if (touched.number() != side) continue;
    own_ = grid.box().plane(touched.axis, touched.node);
    ghosted_ = grid.box(kLayers).plane(touched.axis, touched.node);
    std::ptrdiff_t length = 1;
    for (int axis = 0; axis < 3; ++axis) {
      strides_[axis] = ghosted_.extent(axis) > 1 ? length : 0;
      origin_ -= ghosted_.lo[axis] * strides_[axis];
      length *= ghosted_.extent(axis);
    }
    values_.assign(length, 0.0);
  }
}

void SidePlane::fill_ghosts(Stagger stagger) {
  Array carrier(*grid_, stagger & ~edge(side_ / 2));
  for_each_index(own_, [&](const Index3& at) { carrier[at] = (*this)[at]; });
  fvfeec::fill_ghosts(kLayers, {carrier});
  for_each_index(ghosted_, [&](const Index3& at) { (*this)[at] = carrier[at]; });
}

}  // namespace fvfeec
