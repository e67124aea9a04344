#include "mesh/halo.hpp"

#include <algorithm>
#include <span>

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
  wrap_layers(grid.strides(), axis, size, layers, cross_section(grid, axis, layers), data);
}

void exchange(const Grid& grid, int axis, int layers, std::initializer_list<Ghosted> fields) {
  std::vector<double*> arrays;
  arrays.reserve(3 * fields.size());
  for_each_array(fields, [&](Array& array, Beyond) { arrays.push_back(array.data()); });
  grid.exchange(axis).fill(layers, cross_section(grid, axis, layers), arrays);
}

/// How one layer of ghosts follows from the points inside, by their offsets from index 0 along the axis.
struct Continuation {
  std::ptrdiff_t ghost;
  std::ptrdiff_t mirror;
  std::ptrdiff_t last;  ///< the point on the side
  double sign;
  bool linear;

  /// For `count` points that lie `step` apart.
  [[gnu::always_inline]] void apply(double* at, int count, std::ptrdiff_t step) const {
    const auto fill = [=, to = at + ghost](const auto& value) {
      std::ptrdiff_t n = 0;
      int left = count;
      // With the loads before the stores, the compiler may put four neighbours in one register.
      for (; left >= 4; left -= 4, n += 4 * step) {
        const std::array values{value(n), value(n + step), value(n + 2 * step), value(n + 3 * step)};
#pragma GCC unroll 4
        for (int lane = 0; lane < 4; ++lane) to[n + lane * step] = values[lane];
      }
      for (; left > 0; --left, n += step) to[n] = value(n);
    };
    const double* image = at + mirror;
    if (linear) return fill([=, side = at + last](std::ptrdiff_t n) { return 2 * side[n] - image[n]; });
    fill([=, factor = sign](std::ptrdiff_t n) { return factor * image[n]; });
  }
};

/// For the ghosts `layer` points beyond a side.
Continuation continuation(const Array& array, Beyond rule, const Side& side, int layer) {
  const bool staggered = is_staggered(array.stagger(), side.axis);
  const bool wall = side.boundary.traits().impermeable;
  const bool linear = !staggered && (rule == Beyond::linear || (rule == Beyond::sloped && !wall));
  const bool odd = staggered && (rule == Beyond::zero || (rule == Beyond::flow && wall));
  const std::ptrdiff_t stride = array.grid().stride(side.axis);
  const int last = staggered ? side.inner : side.node;
  return {(last + layer * side.outward) * stride,
          (last - (layer - (staggered ? 1 : 0)) * side.outward) * stride, last * stride, odd ? -1.0 : 1.0,
          linear};
}

void continue_beyond(Array& array, Beyond rule, int axis, int layers, const Box& span) {
  const Grid& grid = array.grid();
  // A staggered array ends one slot early on the high side.
  const int extra = is_staggered(array.stagger(), axis) ? 1 : 0;
  std::array<Continuation, 2 * kGhostWidth + 1> all{};
  std::size_t count = 0;
  for (int layer = 1; layer <= layers + extra; ++layer) {
    for (const Side& side : grid.sides()) {
      if (side.axis == axis && layer <= layers + extra * side.end)
        all[count++] = continuation(array, rule, side, layer);
    }
  }
  if (count == 0) return;
  const std::span<const Continuation> rules(all.data(), count);
  double* data = array.data();
  if (axis == 0) {
    // The ends of one plane's rows stay in the cache for all layers.
    return for_each_row(grid.strides(), span.plane(0, 0).plane(1, span.lo[1]), [&](std::ptrdiff_t row) {
      for (const Continuation& one : rules) one.apply(data + row, span.extent(1), grid.stride(1));
    });
  }
  for (const Continuation& one : rules) {
    for_each_row(grid.strides(), span.plane(axis, 0),
                 [&](std::ptrdiff_t row) { one.apply(data + row, span.extent(0), 1); });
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
