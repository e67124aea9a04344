#include "solvers/fourier/pencils.hpp"

namespace fvfeec::fourier {
namespace {

/// Narrows a box to one of `parts` along an axis.
void divide(Box& box, int axis, int part, int parts) {
  const std::ptrdiff_t extent = box.extent(axis);
  box.hi[axis] = box.lo[axis] + static_cast<int>(extent * (part + 1) / parts);
  box.lo[axis] += static_cast<int>(extent * part / parts);
}

}  // namespace

Pencils::Pencils(const Grid& grid, int registers)
    : grid_(grid), periods_(periods_of(grid.spec())), registers_(registers) {
  for (int n = 0; n < 3; ++n) ranks_[n] = grid.ranks()[periods_[n].axis];
  parts_ = {ranks_[0], 1};
  // The squarest plane of pencils has the fewest messages.
  const auto messages = [&](int second, int third) { return ranks_[1] * second + ranks_[2] * third; };
  for (int third = 2; third <= ranks_[0] && periods_[2].cells > 1; ++third) {
    const int second = ranks_[0] / third;
    if (second * third == ranks_[0] && messages(second, third) <= messages(parts_[0], parts_[1]))
      parts_ = {second, third};
  }
}

Index3 Pencils::place(int rank) const {
  return {rank % ranks_[0], rank / ranks_[0] % ranks_[1], rank / ranks_[0] / ranks_[1]};
}

std::array<int, 2> Pencils::pencil(int rank) const {
  const Index3 at = place(rank);
  return {at[1] * parts_[0] + at[0] % parts_[0], at[2] * parts_[1] + at[0] / parts_[0]};
}

Box Pencils::block(int rank) const {
  const Index3 at = place(rank);
  Box box;
  for (int n = 0; n < 3; ++n) {
    box.lo[n] = grid_.cuts(periods_[n].axis)[at[n]];
    box.hi[n] = grid_.cuts(periods_[n].axis)[at[n] + 1];
  }
  return box;
}

Box Pencils::rows(int rank) const {
  Box box = block(rank);
  box.lo[0] = 0;
  box.hi[0] = periods_[0].slots();
  divide(box, 1, place(rank)[0] % parts_[0], parts_[0]);
  divide(box, 2, place(rank)[0] / parts_[0], parts_[1]);
  return box;
}

Box Pencils::waves(int whole_axis, int rank) const {
  Box box = rows(rank);
  box.hi[0] = registers_;
  for (int axis = 1; axis <= whole_axis; ++axis) {
    box.lo[axis] = 0;
    box.hi[axis] = periods_[axis].slots();
    divide(box, axis - 1, pencil(rank)[axis - 1], ranks_[axis] * parts_[axis - 1]);
  }
  return box;
}

}  // namespace fvfeec::fourier
