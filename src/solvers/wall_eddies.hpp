#pragma once

#include <vector>

#include "solvers/tension_survey.hpp"

namespace fvfeec {

/// The FFT inverse lets the flow slip along a wall. Where the wall or a `fixed` side holds the flow, to zero
/// it there would compress a stiff gas or field. Taking away an eddy in each cell beside the wall stops the
/// flow and compresses nothing. With E that map and F the inverse, E F E^T is the preconditioner.
class WallEddies {
 public:
  WallEddies(const TensionOperator& matrix, const TensionSurvey& found);

  /// Finds what E^T adds to r, which is zero on the walls. False if it is nothing on this rank. Collective.
  bool find_forces(const double* r);
  void add_forces(double* r) const;
  /// z = E z, but for the slots that are given. Collective.
  void stop_flow(double* z);

 private:
  /// An edge that is held, and the eddy in the cell beside it.
  struct Eddy {
    Index3 at;
    std::ptrdiff_t held;    ///< the slot of the edge
    std::ptrdiff_t facing;  ///< and of the one across the cell
    double strength;        ///< two walls share the eddy in a corner
    double value = 0;
  };
  /// An edge that leads from the wall, between two eddies.
  struct Spoke {
    Index3 at;
    std::ptrdiff_t slot;
    double factor;  ///< its velocity, per difference of those of the held edges
  };
  /// The walls across one axis, for the flow along another.
  struct Walls {
    int along;
    std::vector<Eddy> eddies;
    std::vector<Spoke> spokes;
  };

  void add_side(const TensionOperator& matrix, const Side& side, Walls& walls) const;

  const Grid& grid_;
  std::vector<Walls> walls_;
};

}  // namespace fvfeec
