#pragma once

#include <optional>
#include <span>

#include "mesh/layer_exchange.hpp"
#include "solvers/multigrid/line.hpp"

namespace fvfeec::multigrid {

/// Where this rank keeps its points of one level, with one layer of ghosts.
class Layout {
 public:
  /// The finest level has the layout of the grid's fields.
  Layout(const Grid& grid, Stagger stagger);
  Layout(const Layout& fine, const std::array<bool, 3>& halve);

  const Line& line(int axis) const { return lines_[axis]; }
  const Index3& size() const { return size_; }
  /// Zero along y or z where the grid does not vary.
  const Strides& strides() const { return strides_; }
  std::ptrdiff_t row(int j, int k) const { return j * strides_[1] + k * strides_[2]; }
  /// What an array of a coarse level needs, and the place of index (0, 0, 0) in it.
  std::ptrdiff_t length() const { return length_; }
  std::ptrdiff_t origin() const { return origin_; }

  /// Corners included, and zero beyond the boundaries. Collective.
  void fill_ghosts(std::span<double* const> arrays) const;
  void fill_ghosts(double* array) const { fill_ghosts({&array, 1}); }

 private:
  /// A layer of ghosts that no other rank fills: with a layer of this rank, or with zeros.
  struct OwnLayer {
    int ghost;
    std::optional<int> source;
  };

  void connect(int axis);

  const Grid* grid_;
  std::array<Line, 3> lines_;
  Index3 size_{};
  Strides strides_{};
  std::ptrdiff_t length_ = 0;
  std::ptrdiff_t origin_ = 0;
  std::array<std::vector<OwnLayer>, 3> own_layers_;
  std::array<std::optional<LayerExchange>, 3> exchanges_;
};

}  // namespace fvfeec::multigrid
