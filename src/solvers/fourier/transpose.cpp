#include "solvers/fourier/transpose.hpp"

#include <algorithm>
#include <cstring>

#include "solvers/fourier/lanes.hpp"

namespace fvfeec::fourier {
namespace {

/// The doubles in an entry of the forest. Each message is filled up to a whole number of them.
constexpr std::ptrdiff_t kEntry = 64;

std::ptrdiff_t entries(std::ptrdiff_t points, std::size_t point_bytes) {
  constexpr std::ptrdiff_t kBytes = kEntry * sizeof(double);
  return (points * static_cast<std::ptrdiff_t>(point_bytes) + kBytes - 1) / kBytes;
}

Box overlap(const Box& a, const Box& b) {
  Box both;
  for (int axis = 0; axis < 3; ++axis) {
    both.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    both.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return both;
}

}  // namespace

Transpose::Transpose(const Grid& grid, const Division& from, const Division& to, int width)
    : grid_(&grid), width_(width) {
  const int own = grid.comm().rank();
  std::array<std::vector<Box>, 2> all;
  for (int rank = 0; rank < grid.comm().size(); ++rank) {
    const Box& first = all[0].emplace_back(from(rank));
    const Box& second = all[1].emplace_back(to(rank));
    needed_ = needed_ || first.lo != second.lo || first.hi != second.hi;
  }
  const auto pieces_of = [&](int rank, int division) {
    std::vector<Piece> pieces;
    for (int other = 0; other < grid.comm().size(); ++other) {
      const Box shared = overlap(all[division][rank], all[1 - division][other]);
      if (other != rank && shared.size() > 0) pieces.push_back({other, shared});
    }
    return pieces;
  };
  boxes_ = {all[0][own], all[1][own]};
  pieces_ = {pieces_of(own, 0), pieces_of(own, 1)};
  for (const Piece& piece : pieces_[1]) {
    std::vector<std::ptrdiff_t>& sizes = earlier_.emplace_back();
    for (const Piece& theirs : pieces_of(piece.rank, 0)) {
      if (theirs.rank < own) sizes.push_back(theirs.box.size());
    }
  }
}

const StarForest& Transpose::forest(std::size_t point_bytes) const {
  if (const auto known = forests_.find(point_bytes); known != forests_.end()) return known->second;
  std::ptrdiff_t roots = 0;
  for (const Piece& piece : pieces_[0]) roots += entries(piece.box.size(), point_bytes);
  std::vector<StarForest::Leaf> leaves;
  for (std::size_t n = 0; n < pieces_[1].size(); ++n) {
    const Piece& piece = pieces_[1][n];
    std::ptrdiff_t root = 0;
    for (const std::ptrdiff_t points : earlier_[n]) root += entries(points, point_bytes);
    for (std::ptrdiff_t entry = 0; entry < entries(piece.box.size(), point_bytes); ++entry)
      leaves.push_back({std::ssize(leaves), piece.rank, root + entry});
  }
  return forests_.try_emplace(point_bytes, grid_->comm(), kEntry, roots, leaves).first->second;
}

template <class Visit>
void Transpose::for_each_row(int division, const Box& box, const Visit& visit) const {
  if (box.size() == 0) return;
  for_each_index(box.plane(0, box.lo[0]), [&](const Index3& at) {
    visit(boxes_[division].place_of(at) * width_, std::ptrdiff_t{box.extent(0)} * width_, at);
  });
}

template <class Real, class Write, class Read>
void Transpose::exchange(int source, Sources from, Targets to, const Write& write, const Read& read) const {
  if (!needed_) return;
  const int target = 1 - source;
  const std::size_t point_bytes = from.size() * width_ * sizeof(Real);
  const auto room = [&](const Piece& piece) { return kEntry * entries(piece.box.size(), point_bytes); };
  std::array<std::size_t, 2> lengths{};
  for (const int division : {0, 1}) {
    for (const Piece& piece : pieces_[division]) lengths[division] += room(piece);
  }
  const std::size_t own_row = std::size_t{1} * boxes_[source].extent(0) * width_;
  std::vector<double>& buffer = grid_->message_buffer();
  buffer.resize(std::max(buffer.size(), lengths[0] + lengths[1] + own_row));
  const std::array messages{buffer.data(), buffer.data() + lengths[0]};
  // Calls `visit(array, offset in it, length, place in the message)`.
  const auto for_each_sent_row = [&](int division, const auto& visit) {
    double* message = messages[division];
    for (const Piece& piece : pieces_[division]) {
      auto* next = reinterpret_cast<Real*>(message);
      for (std::size_t n = 0; n < from.size(); ++n) {
        for_each_row(division, piece.box, [&](std::ptrdiff_t row, std::ptrdiff_t length, const Index3&) {
          visit(n, row, length, next);
          next += length;
        });
      }
      message += room(piece);
    }
  };

  for_each_sent_row(source, [&](std::size_t n, std::ptrdiff_t row, std::ptrdiff_t length, Real* sent) {
    write(from[n] + row, length, sent);
  });
  const StarForest& links = forest(point_bytes);
  const auto begin = source == 0 ? &StarForest::begin_to_leaves : &StarForest::begin_to_roots;
  const auto end = source == 0 ? &StarForest::end_to_leaves : &StarForest::end_to_roots;
  (links.*begin)(messages[source], messages[target]);
  // What stays is rounded as what travels is, so the result does not depend on the ranks.
  auto* kept = reinterpret_cast<Real*>(messages[1] + lengths[1]);
  for (std::size_t n = 0; n < from.size(); ++n) {
    for_each_row(source, overlap(boxes_[0], boxes_[1]),
                 [&](std::ptrdiff_t row, std::ptrdiff_t length, const Index3& at) {
                   write(from[n] + row, length, kept);
                   read(kept, length, to[n] + boxes_[target].place_of(at) * width_);
                 });
  }
  (links.*end)(messages[source], messages[target]);
  for_each_sent_row(target, [&](std::size_t n, std::ptrdiff_t row, std::ptrdiff_t length, Real* received) {
    read(received, length, to[n] + row);
  });
}

void Transpose::move(int source, Sources from, Targets to) const {
  const auto copy = [](const double* row, std::ptrdiff_t length, double* out) {
    std::memcpy(out, row, length * sizeof(double));
  };
  exchange<double>(source, from, to, copy, copy);
}

template <class Real>
void Transpose::move_as(int source, Sources from, Targets to, double before, double after) const {
  exchange<Real>(
      source, from, to,
      [before](const double* row, std::ptrdiff_t length, Real* out) { narrow(length, before, row, out); },
      [after](const Real* row, std::ptrdiff_t length, double* out) { widen(length, after, row, out); });
}

template void Transpose::move_as<float>(int, Sources, Targets, double, double) const;
template void Transpose::move_as<double>(int, Sources, Targets, double, double) const;

}  // namespace fvfeec::fourier
