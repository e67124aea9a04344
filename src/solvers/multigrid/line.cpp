#include "solvers/multigrid/line.hpp"

#include <algorithm>
#include <numeric>

namespace fvfeec::multigrid {
namespace {

/// Of an odd number of gaps one finds no partner. Taking the longest keeps the gaps alike on all levels.
int unpaired_gap(const std::vector<int>& gaps) {
  if (gaps.size() % 2 == 0) return -1;
  int longest = 0;
  for (int n = 2; n < std::ssize(gaps); n += 2) {
    if (gaps[n] > gaps[longest]) longest = n;
  }
  return longest;
}

}  // namespace

Line finest_line(const Grid& grid, int axis, Stagger stagger) {
  Line line;
  line.periodic = grid.spec().periodic(axis);
  line.place = grid.place()[axis];
  line.cuts = grid.cuts(axis);
  line.cuts.back() = grid.spec().count(axis, stagger);
  line.gaps.assign(line.count() - (line.periodic ? 0 : 1), 1);
  line.busy.assign(grid.ranks()[axis], true);
  return line;
}

Line coarser_line(const Line& fine, bool halve) {
  Line line;
  line.periodic = fine.periodic;
  line.place = fine.place;
  const int unpaired = unpaired_gap(fine.gaps);
  for (int point = 0; point < fine.count();) {
    line.parent.push_back(point);
    if (point == std::ssize(fine.gaps) || (halve && fine.gaps.size() == 1)) break;
    const bool paired = halve && point != unpaired;
    line.gaps.push_back(fine.gaps[point] + (paired ? fine.gaps[point + 1] : 0));
    point += paired ? 2 : 1;
  }
  line.mean_gap = std::accumulate(line.gaps.begin(), line.gaps.end(), 0.0) /
                  std::max(static_cast<double>(line.gaps.size()), 1.0);
  for (const int cut : fine.cuts) {
    line.cuts.push_back(static_cast<int>(std::ranges::lower_bound(line.parent, cut) - line.parent.begin()));
  }
  for (std::size_t rank = 0; rank < fine.busy.size(); ++rank) {
    line.busy.push_back(fine.cuts[rank + 1] > fine.cuts[rank]);
  }
  return line;
}

}  // namespace fvfeec::multigrid
