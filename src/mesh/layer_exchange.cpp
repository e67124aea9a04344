#include "mesh/layer_exchange.hpp"

#include <algorithm>
#include <vector>

namespace fvfeec {
namespace {

/// A message of `length` doubles from one rank, if there is one.
StarForest link(const Communicator& comm, int rank, std::ptrdiff_t length) {
  // PETSc takes a microsecond to recognise a derived type, and 20 bytes to index an entry.
  constexpr std::ptrdiff_t kShort = 4096;
  const std::ptrdiff_t width = length > kShort ? length : 1;
  std::vector<StarForest::Leaf> leaves;
  for (std::ptrdiff_t n = 0; n < length / width && rank != MPI_PROC_NULL; ++n) leaves.push_back({n, rank, n});
  return {comm, static_cast<int>(width), length / width, leaves};
}

}  // namespace

const LayerExchange::Forests& LayerExchange::forests(int layers, std::size_t arrays,
                                                     std::ptrdiff_t length) const {
  const std::pair key{layers, arrays};
  if (const auto known = forests_.find(key); known != forests_.end()) return known->second;
  Forests made{link(grid_->comm(), neighbours_[0], length), link(grid_->comm(), neighbours_[1], length)};
  return forests_.emplace(key, std::move(made)).first->second;
}

template <class Value>
void LayerExchange::move_layers(int layers, const Box& across, std::span<Value* const> arrays) const {
  const auto slab = [&](int first) {
    Box box = across.plane(axis_, first);
    box.hi[axis_] = first + layers;
    return box;
  };
  const int row_length = slab(0).extent(0);
  constexpr std::ptrdiff_t kPerDouble = sizeof(double) / sizeof(Value);
  const std::ptrdiff_t length = (slab(0).size() * std::ssize(arrays) + kPerDouble - 1) / kPerDouble;
  const Forests& forest = forests(layers, arrays.size(), length);
  std::vector<double>& buffer = grid_->message_buffer();
  buffer.resize(std::max<std::size_t>(buffer.size(), 4 * length));
  const auto sent = [&](int end) { return buffer.data() + end * length; };
  const auto received = [&](int end) { return buffer.data() + (2 + end) * length; };

  for (int end = 0; end < 2; ++end) {
    auto* next = reinterpret_cast<Value*>(sent(end));
    for (const Value* array : arrays) {
      // The ghosts at one end are another rank's layers at the other.
      for_each_row(strides_, slab(end == 0 ? size_ - layers : 0), [&](std::ptrdiff_t row) {
        copy_row(array + row, row_length, next);
        next += row_length;
      });
    }
    forest[end].begin_to_leaves(sent(end), received(end));
  }
  for (int end = 0; end < 2; ++end) {
    forest[end].end_to_leaves(sent(end), received(end));
    if (neighbours_[end] == MPI_PROC_NULL) continue;
    const auto* next = reinterpret_cast<const Value*>(received(end));
    for (Value* array : arrays) {
      for_each_row(strides_, slab(end == 0 ? -layers : size_), [&](std::ptrdiff_t row) {
        copy_row(next, row_length, array + row);
        next += row_length;
      });
    }
  }
}

void LayerExchange::fill(int layers, const Box& across, std::span<double* const> arrays) const {
  move_layers(layers, across, arrays);
}

void LayerExchange::fill(int layers, const Box& across, std::span<float* const> arrays) const {
  move_layers(layers, across, arrays);
}

}  // namespace fvfeec
