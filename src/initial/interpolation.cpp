#include "initial/interpolation.hpp"

#include <algorithm>
#include <cmath>

namespace fvfeec {
namespace {

/// Source indices go on past the ends of a periodic axis.
int wrapped(const SourceAxis& source, int index) {
  const auto count = static_cast<int>(source.nodes.size());
  return (index % count + count) % count;
}

double coordinate(const SourceAxis& source, int index) {
  const int inside = wrapped(source, index);
  const std::ptrdiff_t turns = (index - inside) / std::ssize(source.nodes);
  return source.nodes[inside] + source.period * static_cast<double>(turns);
}

struct Stencil {
  int first = 0;
  int count = 1;
  int left = 0;  ///< the point lies between this source index and the next
  std::array<double, 4> weights{1};
};

Stencil make_stencil(const SourceAxis& source, double position) {
  const std::vector<double>& nodes = source.nodes;
  const auto size = static_cast<int>(nodes.size());
  if (size == 1) return {};
  const bool wraps = source.period > 0;
  int left = static_cast<int>(std::ranges::upper_bound(nodes, position) - nodes.begin()) - 1;
  if (!wraps && (left < 0 || left == size - 1)) return {.first = std::max(left, 0)};
  while (coordinate(source, left + 1) <= position) ++left;
  while (coordinate(source, left) > position) --left;
  const double width = coordinate(source, left + 1) - coordinate(source, left);
  for (const int index : {left, left + 1}) {
    if (std::abs(position - coordinate(source, index)) < 1e-9 * width) return {.first = index};
  }
  const int count = wraps ? 4 : std::min(4, size);
  Stencil stencil{wraps ? left - 1 : std::clamp(left - 1, 0, size - count), count, left, {1, 1, 1, 1}};
  for (int n = 0; n < count; ++n) {
    for (int other = 0; other < count; ++other) {
      const double root = coordinate(source, stencil.first + other);
      if (other != n)
        stencil.weights[n] *= (position - root) / (coordinate(source, stencil.first + n) - root);
    }
  }
  return stencil;
}

/// Values over a box of indices.
struct Block {
  Box box;
  std::vector<double> values = std::vector<double>(box.size());

  double& operator[](const Index3& at) {
    return values[(at[0] - box.lo[0]) + box.extent(0) * ((at[1] - box.lo[1]) + std::ptrdiff_t{box.extent(1)} *
                                                                                   (at[2] - box.lo[2]))];
  }
};

/// Reads a part of the block, in pieces that do not cross a periodic end.
void gather(const std::array<SourceAxis, 3>& source, const ReadBlock& read, const Box& part, Block& block) {
  Box inside = part;
  for (int axis = 0; axis < 3; ++axis) {
    inside.lo[axis] = wrapped(source[axis], part.lo[axis]);
    inside.hi[axis] = inside.lo[axis] + part.extent(axis);
    if (const int excess = inside.hi[axis] - static_cast<int>(source[axis].nodes.size()); excess > 0) {
      Box before = part;
      Box after = part;
      before.hi[axis] = after.lo[axis] = part.hi[axis] - excess;
      gather(source, read, before, block);
      gather(source, read, after, block);
      return;
    }
  }
  const std::vector<double> numbers = read(inside);
  auto number = numbers.begin();
  for_each_index(part, [&](const Index3& at) { block[at] = *number++; });
}

/// Replaces the source's indices along one axis by this rank's.
Block interpolate_along(Block from, int axis, const std::vector<Stencil>& stencils) {
  Box box = from.box;
  box.lo[axis] = 0;
  box.hi[axis] = static_cast<int>(stencils.size());
  Block to{box};
  for_each_index(box, [&](const Index3& at) {
    const Stencil& stencil = stencils[at[axis]];
    const auto value = [&](int index) {
      Index3 other = at;
      other[axis] = index;
      return from[other];
    };
    // Differences from one neighbour, so that a constant stays exactly constant.
    const double base = value(stencil.count == 1 ? stencil.first : stencil.left);
    to[at] = base;
    if (stencil.count == 1) return;
    for (int n = 0; n < stencil.count; ++n) to[at] += stencil.weights[n] * (value(stencil.first + n) - base);
    const double next = value(stencil.left + 1);
    to[at] = std::clamp(to[at], std::min(base, next), std::max(base, next));
  });
  return to;
}

}  // namespace

void interpolate(const std::array<SourceAxis, 3>& source, Array& values, const ReadBlock& read) {
  const Grid& grid = values.grid();
  const Box own = values.owned();
  std::array<std::vector<Stencil>, 3> stencils;
  Box needed;
  for (int axis = 0; axis < 3; ++axis) {
    for (int index = 0; index < own.hi[axis]; ++index) {
      const Stencil stencil = make_stencil(
          source[axis], grid.spec().coordinate(axis, grid.start(axis) + index, values.stagger()));
      needed.lo[axis] = index == 0 ? stencil.first : std::min(needed.lo[axis], stencil.first);
      needed.hi[axis] = index == 0 ? stencil.first + stencil.count
                                   : std::max(needed.hi[axis], stencil.first + stencil.count);
      stencils[axis].push_back(stencil);
    }
  }
  // Plane by plane, so that a file much finer than the grid needs little memory.
  Block planes{{{0, 0, needed.lo[2]}, {own.hi[0], own.hi[1], needed.hi[2]}}};
  for (int k = needed.lo[2]; k < needed.hi[2]; ++k) {
    Block plane{needed.plane(2, k)};
    gather(source, read, plane.box, plane);
    plane = interpolate_along(interpolate_along(std::move(plane), 0, stencils[0]), 1, stencils[1]);
    for_each_index(plane.box, [&](const Index3& at) { planes[at] = plane[at]; });
  }
  Block result = interpolate_along(std::move(planes), 2, stencils[2]);
  for_each_index(own, [&](const Index3& at) { values[at] = result[at]; });
}

}  // namespace fvfeec
