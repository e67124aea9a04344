#include "solvers/multigrid/layout.hpp"

#include <algorithm>

#include "kernel/pack.hpp"
#include "parallel/error.hpp"

namespace fvfeec::multigrid {
namespace {

constexpr int kTag = 10;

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
    find_links(axis);
  }
}

Layout::Layout(const Layout& fine, const std::array<bool, 3>& halve) : grid_(fine.grid_) {
  std::ptrdiff_t length = 1;
  origin_ = kLanes;
  for (int axis = 0; axis < 3; ++axis) {
    lines_[axis] = coarser_line(fine.line(axis), halve[axis]);
    size_[axis] = lines_[axis].size();
    find_links(axis);
    if (fine.strides_[axis] == 0) continue;
    strides_[axis] = length;
    if (axis > 0) origin_ += length;
    length *= axis == 0 ? (size_[0] + 1 + kLanes) / kLanes * kLanes : size_[axis] + 2;
  }
  length_ = length + std::ptrdiff_t{4} * kLanes;  // whole packs are read past the end of a row
}

bool Layout::busy() const {
  return std::ranges::all_of(lines_, [](const Line& line) -> bool { return line.busy[line.place]; });
}

void Layout::find_links(int axis) {
  const Line& line = lines_[axis];
  const Index3& ranks = grid_->ranks();
  const int step = Index3{1, ranks[0], ranks[0] * ranks[1]}[axis];
  const auto rank_at = [&](int place) { return grid_->comm().rank() + (place - line.place) * step; };
  for (int place = 0; place < ranks[axis]; ++place) {
    for (int end = 0; end < 2 && line.busy[place]; ++end) {
      const int point = ghost_point(line, place, end);
      const int from = point < 0 ? -1 : owner(line, point);
      if (from == line.place) sends_[axis].push_back({rank_at(place), point - line.start(), end});
      if (place == line.place && from != place) {
        receives_[axis].push_back(
            {from < 0 ? MPI_PROC_NULL : rank_at(from), end == 0 ? -1 : line.size(), end});
      }
    }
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

void Layout::exchange(int axis, std::span<double* const> arrays) const {
  const Communicator& comm = grid_->comm();
  int count = 0;
  for_each_in_layer(axis,
                    [&](std::ptrdiff_t, int length) { count += length * static_cast<int>(arrays.size()); });
  std::vector<double>& buffer = grid_->message_buffer();
  buffer.resize(std::max(buffer.size(), count * (2 + sends_[axis].size())));
  const auto message = [&](std::ptrdiff_t number) { return buffer.data() + number * count; };

  requests_.clear();
  for (const Link& link : receives_[axis]) {
    if (link.rank == MPI_PROC_NULL) continue;
    check_mpi(MPI_Irecv(message(link.end), count, MPI_DOUBLE, link.rank, kTag + link.end, comm.get(),
                        &requests_.emplace_back()));
  }
  int number = 2;
  for (const Link& link : sends_[axis]) {
    if (link.rank == comm.rank()) continue;
    double* next = message(number);
    for (const double* array : arrays) {
      const double* layer = array + link.layer * strides_[axis];
      for_each_in_layer(axis,
                        [&](std::ptrdiff_t at, int length) { next = std::copy_n(layer + at, length, next); });
    }
    check_mpi(MPI_Isend(message(number++), count, MPI_DOUBLE, link.rank, kTag + link.end, comm.get(),
                        &requests_.emplace_back()));
  }
  check_mpi(MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE));
  for (const Link& link : receives_[axis]) {
    if (link.rank == MPI_PROC_NULL) continue;
    const double* next = message(link.end);
    for (double* array : arrays) {
      double* layer = array + link.layer * strides_[axis];
      for_each_in_layer(axis, [&](std::ptrdiff_t at, int length) {
        std::copy_n(next, length, layer + at);
        next += length;
      });
    }
  }
}

void Layout::fill_ghosts(std::span<double* const> arrays) const {
  for (int axis = 0; axis < 3; ++axis) {
    const std::ptrdiff_t stride = strides_[axis];
    if (stride == 0) continue;
    if (grid_->ranks()[axis] > 1) exchange(axis, arrays);
    for (double* array : arrays) {
      for (const Link& link : sends_[axis]) {
        if (link.rank != grid_->comm().rank()) continue;
        const double* from = array + link.layer * stride;
        double* to = array + (link.end == 0 ? -1 : size_[axis]) * stride;
        for_each_in_layer(axis,
                          [&](std::ptrdiff_t at, int length) { std::copy_n(from + at, length, to + at); });
      }
      for (const Link& link : receives_[axis]) {
        if (link.rank != MPI_PROC_NULL) continue;
        double* to = array + link.layer * stride;
        for_each_in_layer(axis, [&](std::ptrdiff_t at, int length) { std::fill_n(to + at, length, 0.0); });
      }
    }
  }
}

}  // namespace fvfeec::multigrid
