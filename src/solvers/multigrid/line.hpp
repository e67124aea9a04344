#pragma once

#include <vector>

#include "mesh/grid.hpp"

namespace fvfeec::multigrid {

/// The points of one level along one axis. They are a subset of the finer level's points and stay on the rank
/// that had them, so the levels do not depend on the ranks, and ranks drop out as they run out of points.
struct Line {
  bool periodic = false;
  int place = 0;  ///< this rank's, along the axis
  double mean_gap = 1;
  std::vector<int> gaps;    ///< from each point to the next, in cells of the grid
  std::vector<int> cuts;    ///< each rank's first point, and then the number of points
  std::vector<int> parent;  ///< each point's index on the finer level
  std::vector<bool> busy;   ///< by rank: it has points here or on the next finer level

  int count() const { return cuts.back(); }
  int start() const { return cuts[place]; }
  int size() const { return cuts[place + 1] - cuts[place]; }
};

Line finest_line(const Grid& grid, int axis, Stagger stagger);

/// Every other point if `halve`, keeping both ends, and otherwise the same points.
Line coarser_line(const Line& fine, bool halve);

}  // namespace fvfeec::multigrid
