#include "solvers/fourier/transpose.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace fvfeec::fourier {
namespace {

Box overlap(const Box& a, const Box& b) {
  Box both;
  for (int axis = 0; axis < 3; ++axis) {
    both.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    both.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return both;
}

}  // namespace

Transpose::Transpose(const Communicator& comm, const Division& from, const Division& to, int width)
    : boxes_{from(comm.rank()), to(comm.rank())}, width_(width) {
  bool differ = false;
  int run = 0;  // points along the first axis that no division parts, and so move as one entry
  for (int rank = 0; rank < comm.size(); ++rank) {
    const Box first = from(rank);
    const Box second = to(rank);
    differ = differ || first.lo != second.lo || first.hi != second.hi;
    run = std::gcd(run, std::gcd(first.hi[0], second.hi[0]));
  }
  if (!differ) return;

  std::vector<StarForest::Leaf> leaves;
  for (int rank = 0; rank < comm.size(); ++rank) {
    if (rank == comm.rank()) continue;
    const Box theirs = from(rank);
    for_each_index(overlap(theirs, boxes_[1]), [&](const Index3& at) {
      if (at[0] % run == 0) leaves.push_back({boxes_[1].place_of(at) / run, rank, theirs.place_of(at) / run});
    });
  }
  forest_.emplace(comm, width * run, boxes_[0].size() / run, leaves);
}

void Transpose::copy_own(int source, const double* from, double* to) const {
  const Box piece = overlap(boxes_[0], boxes_[1]);
  if (piece.size() == 0) return;
  for_each_index(piece.plane(0, piece.lo[0]), [&](const Index3& at) {
    std::copy_n(from + boxes_[source].place_of(at) * width_, piece.extent(0) * width_,
                to + boxes_[1 - source].place_of(at) * width_);
  });
}

void Transpose::move(int source, std::span<const double* const> from, std::span<double* const> to) const {
  if (!forest_) return;
  const StarForest& forest = *forest_;
  const auto begin = source == 0 ? &StarForest::begin_to_leaves : &StarForest::begin_to_roots;
  const auto end = source == 0 ? &StarForest::end_to_leaves : &StarForest::end_to_roots;
  for (std::size_t n = 0; n < from.size(); ++n) (forest.*begin)(from[n], to[n]);
  for (std::size_t n = 0; n < from.size(); ++n) copy_own(source, from[n], to[n]);
  for (std::size_t n = 0; n < from.size(); ++n) (forest.*end)(from[n], to[n]);
}

}  // namespace fvfeec::fourier
