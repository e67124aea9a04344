#include "solvers/nested/slabs.hpp"

#include <algorithm>

namespace fvfeec::nested {

Slabs::Slabs(const Grid& grid) : grid_(grid), axis_(grid.spec().dimension() - 1) {
  const Index3 size = grid.box().hi;
  const std::ptrdiff_t row = (size[0] + 2 * kGhosts + kWidth - 1) / kWidth * kWidth;
  strides_ = {1, row, axis_ == 2 ? row * (size[1] + 2 * kGhosts) : 0};
  for (int a = 0; a <= axis_; ++a) {
    exchanges_[a] = std::make_unique<LayerExchange>(grid, strides_, a, size[a],
                                                    std::array{grid.neighbour(a, 0), grid.neighbour(a, 1)});
  }
}

float* Slabs::take(int count) {
  // A stencil reads up to a row beyond either end. Arrays that began at the same place in a page would
  // compete for the same few cache sets.
  constexpr std::size_t kLine = AlignedBuffer::kLine / sizeof(float);
  constexpr std::size_t kPage = 64 * kLine;
  const std::ptrdiff_t margin =
      pitch() + static_cast<std::ptrdiff_t>(kLine + memory_.size() * 11 * kLine % kPage);
  const AlignedBuffer& buffer = memory_.emplace_back((count * slab_length() + 2 * margin) * sizeof(float));
  return buffer.as<float>() + margin + lead();
}

float* Slabs::take() {
  constexpr int kBeyond = kGhosts + 1;
  return take(grid_.box().hi[axis_] + 2 * kBeyond) + kBeyond * slab_length();
}

void Slabs::fill_ghosts(std::span<float* const> arrays) const {
  Box across = grid_.box();
  for (int a = 0; a <= axis_; ++a) {
    if (grid_.ranks()[a] > 1) {
      exchanges_[a]->fill(kGhosts, across, arrays);
    } else if (grid_.spec().periodic(a)) {
      for (float* array : arrays) wrap_layers(strides_, a, grid_.box().hi[a], kGhosts, across, array);
    }
    across.lo[a] -= kGhosts;
    across.hi[a] += kGhosts;
  }
}

}  // namespace fvfeec::nested
