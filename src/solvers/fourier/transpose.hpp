#pragma once

#include <functional>
#include <optional>
#include <span>

#include "mesh/box.hpp"
#include "parallel/star_forest.hpp"

namespace fvfeec::fourier {

/// Moves arrays from one division of a global box among the ranks to another, and back.
class Transpose {
 public:
  using Division = std::function<Box(int rank)>;

  /// A point of the arrays is as long as `width` doubles. Collective.
  Transpose(const Communicator& comm, const Division& from, const Division& to, int width);

  /// False if the divisions are the same.
  bool needed() const { return forest_.has_value(); }
  /// This rank's part of the first division (0) or the second (1).
  const Box& box(int division) const { return boxes_[division]; }
  /// From the division `source` to the other, if that is needed. Collective.
  void move(int source, std::span<const double* const> from, std::span<double* const> to) const;

 private:
  void copy_own(int source, const double* from, double* to) const;

  std::array<Box, 2> boxes_;
  int width_;
  std::optional<StarForest> forest_;
};

}  // namespace fvfeec::fourier
