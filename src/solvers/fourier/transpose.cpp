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
    : boxes_{from(comm.rank()), to(comm.rank())} {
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
    const Box theirs = from(rank);
    for_each_index(overlap(theirs, boxes_[1]), [&](const Index3& at) {
      if (at[0] % run == 0) leaves.push_back({boxes_[1].place_of(at) / run, rank, theirs.place_of(at) / run});
    });
  }
  forest_.emplace(comm, width * run, boxes_[0].size() / run, leaves);
}

void Transpose::move(int source, std::span<const double* const> from, std::span<double* const> to) const {
  if (!forest_) return;
  if (source == 0) return forest_->to_leaves(from, to);
  forest_->to_roots(from, to);
}

}  // namespace fvfeec::fourier
