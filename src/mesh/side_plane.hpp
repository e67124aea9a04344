#pragma once

#include <vector>

#include "mesh/grid.hpp"

namespace fvfeec {

/// One number for each node of one side of the box, or for the edge above it, with two layers of ghosts along
/// the side. It starts as zero. A rank that does not touch the side holds nothing.
class SidePlane {
 public:
  static constexpr int kLayers = 2;

  /// `side` is a `side_number`.
  SidePlane(const Grid& grid, int side);

  const Grid& grid() const { return *grid_; }
  int side() const { return side_; }
  /// This rank's nodes on the side. Empty if it has none.
  const Box& own() const { return own_; }

  /// The index along the side's normal does not count.
  double& operator[](const Index3& at) { return values_[place_of(at)]; }
  double operator[](const Index3& at) const { return values_[place_of(at)]; }

  /// Values are mirrored beyond other sides, as their stagger along this one asks. Collective.
  void fill_ghosts(Stagger stagger = kNode);

 private:
  std::ptrdiff_t place_of(const Index3& at) const {
    return origin_ + at[0] * strides_[0] + at[1] * strides_[1] + at[2] * strides_[2];
  }

  const Grid* grid_;
  int side_;
  Box own_;
  Box ghosted_;
  std::array<std::ptrdiff_t, 3> strides_{};
  std::ptrdiff_t origin_ = 0;
  std::vector<double> values_;
};

}  // namespace fvfeec
