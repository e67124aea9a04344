#include "solvers/multigrid/layout.hpp"

#include <algorithm>

#include "kernel/pack.hpp"

namespace fvfeec::multigrid {
namespace {

/// The point that is a ghost at one end of a rank's range, or -1 beyond a boundary.
int ghost_point(const Line& line, int place, int end) {
  const int point = end == 0 ? line.cuts[place] - 1 : line.cuts[place + 1];
  if (line.periodic) return (point + line.count()) % line.count();
  return point < line.count() ? point : -1;
}

int owner(const Line& line, int point) {
  return static_cast<int>(std::ranges::upper_bound(line.cuts, point) - line.cuts.begin()) - 1;
}

}  // namespace

Layout::Layout(const Grid& grid, Stagger stagger) : grid_(&grid) {
  for (int axis = 0; axis < 3; ++axis) {
    lines_[axis] = finest_line(grid, axis, stagger);
    size_[axis] = lines_[axis].size();
    strides_[axis] = grid.stride(axis);
  }
  for (int axis = 0; axis < 3; ++axis) connect(axis);
}

Layout::Layout(const Layout& fine, const std::array<bool, 3>& halve) : grid_(fine.grid_) {
  std::ptrdiff_t length = 1;
  origin_ = kLanes;
  for (int axis = 0; axis < 3; ++axis) {
    lines_[axis] = coarser_line(fine.line(axis), halve[axis]);
    size_[axis] = lines_[axis].size();
    if (fine.strides_[axis] == 0) continue;
    strides_[axis] = length;
    if (axis > 0) origin_ += length;
    length *= axis == 0 ? (size_[0] + 1 + kLanes) / kLanes * kLanes : size_[axis] + 2;
  }
  length_ = length + std::ptrdiff_t{4} * kLanes;  // whole packs are read past the end of a row
  for (int axis = 0; axis < 3; ++axis) connect(axis);
}

void Layout::connect(int axis) {
  if (strides_[axis] == 0) return;
  const Index3& ranks = grid_->ranks();
  const Line& line = lines_[axis];
  const int step = Index3{1, ranks[0], ranks[0] * ranks[1]}[axis];
  const bool busy =
      std::ranges::all_of(lines_, [](const Line& each) -> bool { return each.busy[each.place]; });
  LayerExchange::Neighbours neighbours{MPI_PROC_NULL, MPI_PROC_NULL};
  for (int end = 0; end < 2 && busy; ++end) {
    const int ghost = end == 0 ? -1 : line.size();
    const int point = ghost_point(line, line.place, end);
    if (point < 0) {
      own_layers_[axis].push_back({ghost, std::nullopt});
    } else if (const int from = owner(line, point); from == line.place) {
      own_layers_[axis].push_back({ghost, point - line.start()});
    } else {
      neighbours[end] = grid_->comm().rank() + (from - line.place) * step;
    }
  }
  if (ranks[axis] > 1) exchanges_[axis].emplace(*grid_, strides_, axis, line.size(), neighbours);
}

void Layout::fill_ghosts(std::span<double* const> arrays) const {
  Box across{{}, size_};
  for (int axis = 0; axis < 3; ++axis) {
    if (strides_[axis] == 0) continue;
    if (const auto& exchange = exchanges_[axis]) exchange->fill(1, across, arrays);
    for (const auto& [ghost, source] : own_layers_[axis]) {
      const Box layer = across.plane(axis, ghost);
      const int length = layer.extent(0);
      const bool copies = source.has_value();
      const std::ptrdiff_t to_source = (source.value_or(ghost) - ghost) * strides_[axis];
      for (double* array : arrays) {
        for_each_row(strides_, layer, [=](std::ptrdiff_t row) {
          for (double *at = array + row, *end = at + length; at != end; ++at)
            *at = copies ? at[to_source] : 0;
        });
      }
    }
    --across.lo[axis];
    ++across.hi[axis];
  }
}

}  // namespace fvfeec::multigrid
