#pragma once

#include <array>
#include <cstring>
#include <map>
#include <span>

#include "mesh/grid.hpp"
#include "parallel/star_forest.hpp"

namespace fvfeec {

using Strides = std::array<std::ptrdiff_t, 3>;

/// Calls `visit` with the offset of the first point of each row of a box.
template <class Visit>
void for_each_row(const Strides& strides, const Box& box, Visit visit) {
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    std::ptrdiff_t row = box.lo[0] + box.lo[1] * strides[1] + k * strides[2];
    for (int j = box.lo[1]; j < box.hi[1]; ++j, row += strides[1]) visit(row);
  }
}

/// Rows of ghosts along x are too short to be worth a call to memcpy.
template <class Value>
void copy_row(const Value* from, int length, Value* to) {
  if (length == kGhostWidth) {
    std::memcpy(to, from, kGhostWidth * sizeof(Value));
  } else if (length == 2) {
    std::memcpy(to, from, 2 * sizeof(Value));
  } else if (length == 1) {
    std::memcpy(to, from, sizeof(Value));
  } else {
    std::memcpy(to, from, length * sizeof(Value));
  }
}

/// Fills ghosts across a periodic axis of `size` layers that this rank holds whole. `across` spans a layer.
template <class Value>
void wrap_layers(const Strides& strides, int axis, int size, int layers, const Box& across, Value* array) {
  const std::ptrdiff_t period = size * strides[axis];
  // Layer by layer from the inside, so that an axis shorter than the halo wraps more than once.
  for (int layer = 0; layer < layers; ++layer) {
    const Box below = across.plane(axis, -1 - layer);
    const std::ptrdiff_t opposite = period + (2 * layer + 1) * strides[axis];
    const int length = below.extent(0);
    for_each_row(strides, below, [=](std::ptrdiff_t row) {
      copy_row(array + row + period, length, array + row);
      copy_row(array + row + opposite - period, length, array + row + opposite);
    });
  }
}

/// Fills ghosts across one axis with the outer layers of other ranks. A PetscSF moves one array at a time, so
/// the layers of all arrays are first laid end to end: one message for each costs a small grid a fifth of its
/// speed.
class LayerExchange {
 public:
  /// The ranks whose layers lie below and above this one's, or MPI_PROC_NULL.
  using Neighbours = std::array<int, 2>;

  /// `size` is this rank's number of layers.
  LayerExchange(const Grid& grid, const Strides& strides, int axis, int size, const Neighbours& neighbours)
      : grid_(&grid), strides_(strides), axis_(axis), size_(size), neighbours_(neighbours) {}

  /// Each array is given by its local index (0, 0, 0), and `across` spans a layer. Collective.
  void fill(int layers, const Box& across, std::span<double* const> arrays) const;
  /// One object serves one precision.
  void fill(int layers, const Box& across, std::span<float* const> arrays) const;

 private:
  template <class Value>
  void move_layers(int layers, const Box& across, std::span<Value* const> arrays) const;

  using Forests = std::array<StarForest, 2>;

  /// For the ghosts at each end.
  const Forests& forests(int layers, std::size_t arrays, std::ptrdiff_t length) const;

  const Grid* grid_;
  Strides strides_;
  int axis_;
  int size_;
  Neighbours neighbours_;
  mutable std::map<std::pair<int, std::size_t>, Forests> forests_;
};

}  // namespace fvfeec
