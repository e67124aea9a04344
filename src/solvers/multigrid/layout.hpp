#pragma once

#include <span>

#include "solvers/multigrid/line.hpp"

namespace fvfeec::multigrid {

using Strides = std::array<std::ptrdiff_t, 3>;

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
  /// False once this rank has no part in the level.
  bool busy() const;

  /// What an array of a coarse level needs, and the place of index (0, 0, 0) in it.
  std::ptrdiff_t length() const { return length_; }
  std::ptrdiff_t origin() const { return origin_; }

  /// Corners included, and zero beyond the boundaries. Collective over the busy ranks.
  void fill_ghosts(std::span<double* const> arrays) const;
  void fill_ghosts(double* array) const { fill_ghosts({&array, 1}); }

 private:
  /// The layer at local index `layer` goes to, or comes from, `rank`, as the ghosts at one `end`.
  struct Link {
    int rank;
    int layer;
    int end;
  };

  void find_links(int axis);
  void exchange(int axis, std::span<double* const> arrays) const;
  template <class Visit>
  void for_each_in_layer(int axis, const Visit& visit) const;

  const Grid* grid_;
  std::array<Line, 3> lines_;
  Index3 size_{};
  Strides strides_{};
  std::ptrdiff_t length_ = 0;
  std::ptrdiff_t origin_ = 0;
  std::array<std::vector<Link>, 3> sends_;
  std::array<std::vector<Link>, 3> receives_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace fvfeec::multigrid
