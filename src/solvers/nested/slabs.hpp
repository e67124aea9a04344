#pragma once

#include <memory>
#include <span>

#include "mesh/aligned_buffer.hpp"
#include "mesh/field.hpp"
#include "mesh/layer_exchange.hpp"
#include "solvers/nested/floats.hpp"

namespace fvfeec::nested {

/// The layout of a rank's box in single precision: a stack of slabs across the last axis, which are planes in
/// 3D and rows in 2D. A row starts with its ghosts and fills whole registers, so no loop has a remainder.
class Slabs {
 public:
  static constexpr int kGhosts = 2;

  /// The grid must have two dimensions or three.
  explicit Slabs(const Grid& grid);

  const Grid& grid() const { return grid_; }
  /// The axis across the slabs.
  int axis() const { return axis_; }
  std::ptrdiff_t pitch() const { return strides_[1]; }
  std::ptrdiff_t slab_length() const { return strides_[axis_]; }
  /// From the start of a slab to its local index 0.
  std::ptrdiff_t lead() const { return kGhosts + (axis_ == 2 ? kGhosts * pitch() : 0); }
  std::ptrdiff_t offset(const Index3& at) const { return at[0] + at[1] * strides_[1] + at[2] * strides_[2]; }

  /// Zeroed, and as long-lived as this. Points at local index 0 of the first of `count` slabs.
  float* take(int count);
  /// The same for the whole box and its ghosts.
  float* take();

  /// Calls `visit(offset, first index)` for each row of the box.
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    for_each_index(grid_.box().plane(0, 0), [&](const Index3& at) { visit(offset(at), at); });
  }

  /// Those beyond a side are left as they are. Collective.
  void fill_ghosts(std::span<float* const> arrays) const;

 private:
  const Grid& grid_;
  int axis_;
  Strides strides_{};
  std::array<std::unique_ptr<LayerExchange>, 3> exchanges_;
  std::vector<AlignedBuffer> memory_;
};

}  // namespace fvfeec::nested
