#pragma once

#include <functional>
#include <span>
#include <vector>

#include "mesh/grid.hpp"
#include "solvers/fourier/period.hpp"

namespace fvfeec::fourier {

/// Moves arrays from one division of a global box among the ranks to another, and back.
class Transpose {
 public:
  using Division = std::function<Box(int rank)>;

  /// An entry of the arrays takes `entry_bytes`.
  Transpose(const Communicator& comm, const Division& from, const Division& to, int entry_bytes);
  Transpose(const Transpose&) = delete;
  Transpose& operator=(const Transpose&) = delete;
  ~Transpose();

  /// False if the divisions are the same.
  bool needed() const { return needed_; }
  /// This rank's part of the first division (0) or the second (1).
  const Box& box(int division) const { return boxes_[division]; }

  /// From the division `source` to the other. Collective.
  void move(int source, std::span<const void* const> from, std::span<void* const> to);

 private:
  struct Piece {
    int rank;
    MPI_Datatype type;
  };

  void copy_own(int source, const void* from, void* to) const;

  Communicator comm_;
  int entry_bytes_;
  bool needed_ = false;
  std::array<Box, 2> boxes_;
  std::array<std::vector<Piece>, 2> pieces_;
  std::vector<MPI_Request> requests_;
};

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
