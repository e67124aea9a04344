#include "mesh/halo.hpp"

#include <algorithm>
#include <cstring>

#include "parallel/error.hpp"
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

/// Calls `visit` with the offset of the first point of each row.
template <class Visit>
void for_each_row(const Grid& grid, const Box& box, Visit visit) {
  const std::ptrdiff_t y_stride = grid.stride(1);
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    std::ptrdiff_t row = grid.offset({box.lo[0], box.lo[1], k});
    for (int j = box.lo[1]; j < box.hi[1]; ++j, row += y_stride) visit(row);
  }
}

/// Rows of ghosts along x are too short to be worth a call to memcpy.
void copy_row(const double* from, int length, double* to) {
  if (length == kGhostWidth) {
    std::memcpy(to, from, kGhostWidth * sizeof(double));
  } else {
    std::memcpy(to, from, length * sizeof(double));
  }
}

/// The layers from `first` along an axis, with the ghosts of the axes that were filled before it.
Box slab(const Grid& grid, int axis, int first, int layers) {
  Box box = grid.box(layers);
  for (int later = axis + 1; later < 3; ++later) {
    box.lo[later] = 0;
    box.hi[later] = grid.box().hi[later];
  }
  box.lo[axis] = first;
  box.hi[axis] = first + layers;
  return box;
}

/// A periodic axis that this rank holds whole.
void wrap(Array& array, int axis, int layers) {
  const Grid& grid = array.grid();
  const int size = grid.box().hi[axis];
  const std::ptrdiff_t period = size * grid.stride(axis);
  double* data = array.data();
  if (axis == 0 && size >= kGhostWidth) {
    for_each_row(grid, grid.box(), [=](std::ptrdiff_t row) {
      copy_row(data + row + period - kGhostWidth, kGhostWidth, data + row - kGhostWidth);
      copy_row(data + row, kGhostWidth, data + row + period);
    });
    return;
  }
  // Layer by layer from the inside, so that an axis shorter than the halo wraps more than once.
  for (int layer = 0; layer < layers; ++layer) {
    const Box below = slab(grid, axis, 0, layers).plane(axis, -1 - layer);
    const std::ptrdiff_t across = period + (2 * layer + 1) * grid.stride(axis);
    const int length = below.extent(0);
    for_each_row(grid, below, [=](std::ptrdiff_t row) {
      copy_row(data + row + period, length, data + row);
      copy_row(data + row + across - period, length, data + row + across);
    });
  }
}

void exchange(const Grid& grid, int axis, int layers, std::initializer_list<Ghosted> fields) {
  const int size = grid.box().hi[axis];
  const std::array inside{slab(grid, axis, 0, layers), slab(grid, axis, size - layers, layers)};
  const std::array outside{slab(grid, axis, -layers, layers), slab(grid, axis, size, layers)};
  const int length = inside[0].extent(0);
  std::ptrdiff_t count = 0;
  for_each_array(fields, [&](Array&, Beyond) { count += inside[0].size(); });
  std::vector<double>& buffer = grid.message_buffer();
  if (std::ssize(buffer) < 4 * count) buffer.resize(4 * count);

  std::array<MPI_Request, 4> requests{};
  for (int end = 0; end < 2; ++end) {
    check_mpi(MPI_Irecv(buffer.data() + (2 + end) * count, static_cast<int>(count), MPI_DOUBLE,
                        grid.neighbour(axis, end), 1 - end, grid.comm().get(), &requests[2 + end]));
  }
  for (int end = 0; end < 2; ++end) {
    double* next = buffer.data() + end * count;
    if (grid.neighbour(axis, end) != MPI_PROC_NULL) {
      for_each_array(fields, [&](Array& array, Beyond) {
        for_each_row(grid, inside[end], [&](std::ptrdiff_t row) {
          copy_row(array.data() + row, length, next);
          next += length;
        });
      });
    }
    check_mpi(MPI_Isend(buffer.data() + end * count, static_cast<int>(count), MPI_DOUBLE,
                        grid.neighbour(axis, end), end, grid.comm().get(), &requests[end]));
  }
  check_mpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE));
  for (int end = 0; end < 2; ++end) {
    if (grid.neighbour(axis, end) == MPI_PROC_NULL) continue;
    const double* next = buffer.data() + (2 + end) * count;
    for_each_array(fields, [&](Array& array, Beyond) {
      for_each_row(grid, outside[end], [&](std::ptrdiff_t row) {
        copy_row(next, length, array.data() + row);
        next += length;
      });
    });
  }
}

/// Fills the ghosts `layer` points beyond a side, across `span`.
void continue_layer(Array& array, Beyond rule, const Side& side, int layer, const Box& span) {
  const Grid& grid = array.grid();
  const bool staggered = is_staggered(array.stagger(), side.axis);
  const bool wall = side.boundary.is_wall();
  const bool linear = !staggered && (rule == Beyond::linear || (rule == Beyond::sloped && !wall));
  const bool odd = staggered && (rule == Beyond::zero || (rule == Beyond::flow && wall));

  const std::ptrdiff_t inward = -side.outward * grid.stride(side.axis);
  const std::ptrdiff_t to_last = layer * inward;
  const std::ptrdiff_t to_source = (2 * layer - (staggered ? 1 : 0)) * inward;
  const double sign = odd ? -1 : 1;
  const Box ghosts = span.plane(side.axis, (staggered ? side.inner : side.node) + layer * side.outward);
  const int length = ghosts.extent(0);
  for_each_row(grid, ghosts, [&](std::ptrdiff_t row) {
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
      continue_beyond(array, rule, axis, layers, slab(grid, axis, 0, layers));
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
