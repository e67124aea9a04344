#pragma once

#include <span>

#include "solvers/profile/bands.hpp"
#include "solvers/profile/model.hpp"

namespace fvfeec::profile {

/// Holds or brakes points on the sides across the profile, which couples all modes along their axis. With F
/// the inverse without them, and C the map to their values, Woodbury's formula gives the inverse as
/// F - F C^T (C F C^T + 1 / drag)^-1 C F.
class Holds {
 public:
  /// What a mode in each lane is on each layer of such points. It is zero in a lane without a mode.
  using Shapes = std::vector<Pack>;

  Holds(const Block& block, const Bands& bands, const Modes& modes);

  int count() const { return static_cast<int>(points_.size()); }
  Shapes shapes(std::span<const int> modes) const;

  /// Adds these modes' part of C F C^T to the lower triangle of `matrix`.
  void add_response(const Bands& bands, const Pack* factors, const Shapes& shapes, double* matrix) const;
  /// Adds 1 / drag to the whole sum, and factors it. False if round-off has left it indefinite.
  bool factor(double* matrix) const;

  // Values are those of `Bands::solve`, with `width` right-hand sides, and slips or forces have as many
  // columns.

  void add_slip(const Shapes& shapes, int width, const Pack* values, double* slip) const;
  void take_forces(const Shapes& shapes, int width, const double* forces, Pack* values) const;

 private:
  struct Point {
    int row;
    int layer;
    double give;  ///< 1 / drag, by volume
  };

  const Modes& modes_;
  std::vector<std::pair<bool, int>> layers_;  ///< whether it is staggered, and its index
  std::vector<Point> points_;                 ///< by row
  mutable std::vector<Pack> columns_;
};

}  // namespace fvfeec::profile
