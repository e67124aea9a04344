#include "solvers/fourier/pencils.hpp"

#include <cstring>

#include "parallel/error.hpp"

namespace fvfeec::fourier {
namespace {

constexpr int kTag = 20;

Box overlap(const Box& a, const Box& b) {
  Box both;
  for (int axis = 0; axis < 3; ++axis) {
    both.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    both.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return both;
}

/// Narrows a box to one of `parts` along an axis.
void divide(Box& box, int axis, int part, int parts) {
  const std::ptrdiff_t extent = box.extent(axis);
  box.hi[axis] = box.lo[axis] + static_cast<int>(extent * (part + 1) / parts);
  box.lo[axis] += static_cast<int>(extent * part / parts);
}

MPI_Datatype subarray(const Box& piece, const Box& whole, int entry_bytes) {
  Index3 sizes{};
  Index3 extents{};
  Index3 starts{};
  for (int axis = 0; axis < 3; ++axis) {
    const int unit = axis == 0 ? entry_bytes : 1;
    sizes[axis] = whole.extent(axis) * unit;
    extents[axis] = piece.extent(axis) * unit;
    starts[axis] = (piece.lo[axis] - whole.lo[axis]) * unit;
  }
  MPI_Datatype type = MPI_DATATYPE_NULL;
  check_mpi(MPI_Type_create_subarray(3, sizes.data(), extents.data(), starts.data(), MPI_ORDER_FORTRAN,
                                     MPI_BYTE, &type));
  check_mpi(MPI_Type_commit(&type));
  return type;
}

std::ptrdiff_t offset_in(const Box& box, const Index3& at) {
  return at[0] - box.lo[0] +
         box.extent(0) * (at[1] - box.lo[1] + std::ptrdiff_t{box.extent(1)} * (at[2] - box.lo[2]));
}

}  // namespace

Transpose::Transpose(const Communicator& comm, const Division& from, const Division& to, int entry_bytes)
    : comm_(comm), entry_bytes_(entry_bytes), boxes_{from(comm.rank()), to(comm.rank())} {
  // Starting from the next rank spreads the first messages over all receivers.
  for (int step = 0; step < comm.size(); ++step) {
    const int rank = (comm.rank() + step) % comm.size();
    const std::array theirs{from(rank), to(rank)};
    needed_ = needed_ || theirs[0].lo != theirs[1].lo || theirs[0].hi != theirs[1].hi;
    for (int division = 0; division < 2 && step > 0; ++division) {
      const Box piece = overlap(boxes_[division], theirs[1 - division]);
      if (piece.size() > 0)
        pieces_[division].push_back({rank, subarray(piece, boxes_[division], entry_bytes)});
    }
  }
}

Transpose::~Transpose() {
  for (std::vector<Piece>& pieces : pieces_) {
    // A destructor has nobody to tell of a failure.
    for (Piece& piece : pieces) static_cast<void>(MPI_Type_free(&piece.type));
  }
}

void Transpose::copy_own(int source, const void* from, void* to) const {
  const Box piece = overlap(boxes_[0], boxes_[1]);
  if (piece.size() == 0) return;
  for_each_index(piece.plane(0, piece.lo[0]), [&](const Index3& at) {
    std::memcpy(static_cast<char*>(to) + offset_in(boxes_[1 - source], at) * entry_bytes_,
                static_cast<const char*>(from) + offset_in(boxes_[source], at) * entry_bytes_,
                static_cast<std::size_t>(piece.extent(0)) * entry_bytes_);
  });
}

void Transpose::move(int source, std::span<const void* const> from, std::span<void* const> to) {
  requests_.clear();
  for (std::size_t n = 0; n < from.size(); ++n) {
    const int tag = kTag + static_cast<int>(n);
    for (const Piece& piece : pieces_[1 - source]) {
      check_mpi(MPI_Irecv(to[n], 1, piece.type, piece.rank, tag, comm_.get(), &requests_.emplace_back()));
    }
    for (const Piece& piece : pieces_[source]) {
      check_mpi(MPI_Isend(from[n], 1, piece.type, piece.rank, tag, comm_.get(), &requests_.emplace_back()));
    }
  }
  for (std::size_t n = 0; n < from.size(); ++n) copy_own(source, from[n], to[n]);
  check_mpi(MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE));
}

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
