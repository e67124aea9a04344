#pragma once

#include <functional>
#include <map>
#include <span>
#include <vector>

#include "mesh/grid.hpp"
#include "parallel/star_forest.hpp"

namespace fvfeec::fourier {

/// Moves arrays from one division of a global box among the ranks to another, and back. All that one rank has
/// for another goes in one message.
class Transpose {
 public:
  using Division = std::function<Box(int rank)>;
  using Sources = std::span<const double* const>;
  using Targets = std::span<double* const>;

  /// A point of the arrays is as long as `width` doubles.
  Transpose(const Grid& grid, const Division& from, const Division& to, int width);

  /// False if the divisions are the same.
  bool needed() const { return needed_; }
  /// This rank's part of the first division (0) or the second (1).
  const Box& box(int division) const { return boxes_[division]; }
  /// From the division `source` to the other, if that is needed. It changes no bit. Collective.
  void move(int source, Sources from, Targets to) const;
  /// The same for numbers that travel as Real. They are multiplied by `before` to bring them into its range,
  /// and by `after` when they have arrived.
  template <class Real>
  void move_as(int source, Sources from, Targets to, double before, double after) const;

 private:
  /// What this rank's part of one division shares with another rank's part of the other.
  struct Piece {
    int rank;
    Box box;
  };

  /// Calls `visit(offset in this rank's array, length, first index)` for each row of a box.
  template <class Visit>
  void for_each_row(int division, const Box& box, const Visit& visit) const;
  template <class Real, class Write, class Read>
  void exchange(int source, Sources from, Targets to, const Write& write, const Read& read) const;
  const StarForest& forest(std::size_t point_bytes) const;

  const Grid* grid_;
  std::array<Box, 2> boxes_;
  int width_;
  bool needed_ = false;
  std::array<std::vector<Piece>, 2> pieces_;
  /// For each piece of the second division, the points in those that its rank sends before it.
  std::vector<std::vector<std::ptrdiff_t>> earlier_;
  mutable std::map<std::size_t, StarForest> forests_;
};

}  // namespace fvfeec::fourier
