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

Layout::Layout(const Grid& grid, Stagger stagger) : grid_(&grid), margin_(kGhostWidth) {
  for (int axis = 0; axis < 3; ++axis) {
    lines_[axis] = finest_line(grid, axis, stagger);
    size_[axis] = lines_[axis].size();
    strides_[axis] = grid.stride(axis);
  }
  connect();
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
    length *= stored_extent(axis, lines_[axis].place);
  }
  length_ = length + std::ptrdiff_t{4} * kLanes;  // whole packs are read past the end of a row
  connect();
}

int Layout::stored_extent(int axis, int place) const {
  if (margin_ > 1) return grid_->cuts(axis)[place + 1] - grid_->cuts(axis)[place] + 2 * margin_;
  const int size = lines_[axis].cuts[place + 1] - lines_[axis].cuts[place];
  return axis == 0 ? (size + 1 + kLanes) / kLanes * kLanes : size + 2;
}

void Layout::connect() {
  const Communicator& comm = grid_->comm();
  const Index3& ranks = grid_->ranks();
  const bool busy =
      std::ranges::all_of(lines_, [](const Line& line) -> bool { return line.busy[line.place]; });
  Box stored{{}, {1, 1, 1}};
  for (int axis = 0; axis < 3; ++axis) {
    if (strides_[axis] == 0) continue;
    stored.lo[axis] = -margin_;
    stored.hi[axis] = stored_extent(axis, lines_[axis].place) - margin_;
  }
  Box across{{}, size_};
  for (int axis = 0; axis < 3; ++axis) {
    if (strides_[axis] == 0) continue;
    const Line& line = lines_[axis];
    const int step = Index3{1, ranks[0], ranks[0] * ranks[1]}[axis];
    std::vector<LayerExchange::Link> links;
    for (int end = 0; end < 2 && busy; ++end) {
      const int ghost = end == 0 ? -1 : line.size();
      const int point = ghost_point(line, line.place, end);
      const int from = point < 0 ? line.place : owner(line, point);
      const int source = point - line.cuts[from];
      if (from == line.place) {
        own_layers_[axis].push_back({ghost, point < 0 ? std::nullopt : std::optional(source)});
      } else {
        links.push_back({ghost, comm.rank() + (from - line.place) * step, source, stored_extent(axis, from)});
      }
    }
    if (ranks[axis] > 1) exchanges_[axis].emplace(comm, stored, axis, across, links);
    --across.lo[axis];
    ++across.hi[axis];
  }
}

/// Calls `visit(offset, length)` for the rows of layer 0, with the ghosts of the axes before this one.
template <class Visit>
void Layout::for_each_in_layer(int axis, const Visit& visit) const {
  if (axis == 0) {
    for (int k = 0; k < size_[2]; ++k) {
      for (int j = 0; j < size_[1]; ++j) visit(row(j, k), 1);
    }
  } else if (axis == 1) {
    for (int k = 0; k < size_[2]; ++k) visit(row(0, k) - 1, size_[0] + 2);
  } else {
    const int ghosts = strides_[1] == 0 ? 0 : 1;
    for (int j = -ghosts; j < size_[1] + ghosts; ++j) visit(row(j, 0) - 1, size_[0] + 2);
  }
}

void Layout::fill_ghosts(std::span<double* const> arrays) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (const auto& exchange = exchanges_[axis]) exchange->fill(arrays);
    for (double* array : arrays) {
      for (const OwnLayer& layer : own_layers_[axis]) {
        double* to = array + layer.ghost * strides_[axis];
        if (layer.source) {
          const double* from = array + *layer.source * strides_[axis];
          for_each_in_layer(axis,
                            [&](std::ptrdiff_t at, int length) { std::copy_n(from + at, length, to + at); });
        } else {
          for_each_in_layer(axis, [&](std::ptrdiff_t at, int length) { std::fill_n(to + at, length, 0.0); });
        }
      }
    }
  }
}

}  // namespace fvfeec::multigrid
