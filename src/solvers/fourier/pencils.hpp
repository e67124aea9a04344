#pragma once

#include "mesh/grid.hpp"
#include "solvers/fourier/period.hpp"

namespace fvfeec::fourier {

/// The divisions that a transform passes through, in the order of `periods_of`. In each but the grid's own, a
/// rank holds whole lines along one axis, and may hold none.
class Pencils {
 public:
  /// The waves along the first axis fill `registers`.
  Pencils(const Grid& grid, int registers);

  Box block(int rank) const;
  Box rows(int rank) const;
  /// In registers along the first axis.
  Box waves(int whole_axis, int rank) const;

 private:
  Index3 place(int rank) const;
  /// A rank's place in the plane of pencils.
  std::array<int, 2> pencil(int rank) const;

  const Grid& grid_;
  std::array<Period, 3> periods_;
  int registers_;
  Index3 ranks_{};
  std::array<int, 2> parts_{};  // the ranks along the first axis divide a block so along the other two
};

}  // namespace fvfeec::fourier
