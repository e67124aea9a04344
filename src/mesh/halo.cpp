#include "mesh/halo.hpp"

#include <algorithm>

#include "mesh/layer_exchange.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

template <class Visit>
void for_each_array(std::initializer_list<Ghosted> fields, Visit visit) {
  for (const Ghosted& field : fields) {
    for (Array* array : field.arrays) {
      if (array != nullptr) visit(*array, field.rule);
    }
  }
}

/// The own points, with the ghosts of the axes that are filled before this one.
Box cross_section(const Grid& grid, int axis, int layers) {
  Box box = grid.box(layers);
  for (int later = axis + 1; later < 3; ++later) {
    box.lo[later] = 0;
    box.hi[later] = grid.box().hi[later];
  }
  return box;
}

/// A periodic axis that this rank holds whole.
void wrap(Array& array, int axis, int layers) {
  const Grid& grid = array.grid();
  const int size = grid.box().hi[axis];
  const std::ptrdiff_t period = size * grid.stride(axis);
  double* data = array.data();
  if (axis == 0 && size >= kGhostWidth) {
    for_each_row(grid.strides(), grid.box(), [=](std::ptrdiff_t row) {
      copy_row(data + row + period - kGhostWidth, kGhostWidth, data + row - kGhostWidth);
      copy_row(data + row, kGhostWidth, data + row + period);
    });
    return;
  }
  // Layer by layer from the inside, so that an axis shorter than the halo wraps more than once.
  for (int layer = 0; layer < layers; ++layer) {
    const Box below = cross_section(grid, axis, layers).plane(axis, -1 - layer);
    const std::ptrdiff_t across = period + (2 * layer + 1) * grid.stride(axis);
    const int length = below.extent(0);
    for_each_row(grid.strides(), below, [=](std::ptrdiff_t row) {
      copy_row(data + row + period, length, data + row);
      copy_row(data + row + across - period, length, data + row + across);
    });
  }
}

void exchange(const Grid& grid, int axis, int layers, std::initializer_list<Ghosted> fields) {
  std::vector<double*> arrays;
  arrays.reserve(3 * fields.size());
  for_each_array(fields, [&](Array& array, Beyond) { arrays.push_back(array.data()); });
  grid.exchange(axis).fill(layers, cross_section(grid, axis, layers), arrays);
}

/// Fills the ghosts `layer` points beyond a side, across `span`.
void continue_layer(Array& array, Beyond rule, const Side& side, int layer, const Box& span) {
  const Grid& grid = array.grid();
  const bool staggered = is_staggered(array.stagger(), side.axis);
  const bool wall = side.boundary.traits().impermeable;
  const bool linear = !staggered && (rule == Beyond::linear || (rule == Beyond::sloped && !wall));
  const bool odd = staggered && (rule == Beyond::zero || (rule == Beyond::flow && wall));

  const std::ptrdiff_t inward = -side.outward * grid.stride(side.axis);
  const std::ptrdiff_t to_last = layer * inward;
  const std::ptrdiff_t to_source = (2 * layer - (staggered ? 1 : 0)) * inward;
  const double sign = odd ? -1 : 1;
  const Box ghosts = span.plane(side.axis, (staggered ? side.inner : side.node) + layer * side.outward);
  const int length = ghosts.extent(0);
  for_each_row(grid.strides(), ghosts, [&](std::ptrdiff_t row) {
    for (double *at = array.data() + row, *end = at + length; at != end; ++at) {
      *at = linear ? 2 * at[to_last] - at[to_source] : sign * at[to_source];
    }
  });
}

void continue_beyond(Array& array, Beyond rule, int axis, int layers, const Box& span) {
  // A staggered array ends one slot early on the high side.
  const int extra = is_staggered(array.stagger(), axis) ? 1 : 0;
  for (int layer = 1; layer <= layers + extra; ++layer) {
    for (const Side& side : array.grid().sides()) {
      if (side.axis == axis && layer <= layers + extra * side.end)
        continue_layer(array, rule, side, layer, span);
    }
  }
}

}  // namespace

void fill_ghosts(int layers, std::initializer_list<Ghosted> fields) {
  FVFEEC_PROFILE("Halo");
  const Grid& grid = fields.begin()->arrays[0]->grid();
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.ghosts(axis) == 0) continue;
    if (grid.ranks()[axis] > 1) {
      exchange(grid, axis, layers, fields);
    } else if (grid.spec().periodic(axis)) {
      for_each_array(fields, [&](Array& array, Beyond) { wrap(array, axis, layers); });
    }
    if (grid.spec().periodic(axis)) continue;
    for_each_array(fields, [&](Array& array, Beyond rule) {
      continue_beyond(array, rule, axis, layers, cross_section(grid, axis, layers));
    });
  }
}

void fill_beyond_boundaries(int layers, const Ghosted& field) {
  const Grid& grid = field.arrays[0]->grid();
  if (grid.sides().empty()) return;
  for (int axis = 0; axis < 3; ++axis) {
    for_each_array({field}, [&](Array& array, Beyond rule) {
      continue_beyond(array, rule, axis, layers, grid.box(layers));
    });
  }
}

}  // namespace fvfeec
