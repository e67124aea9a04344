#include "mesh/layer_exchange.hpp"

namespace fvfeec {
namespace {

int entry_width(const Box& stored, int axis) { return axis == 0 ? 1 : stored.extent(0); }

std::vector<StarForest::Leaf> find_leaves(const Box& stored, int axis, Box across,
                                          std::span<const LayerExchange::Link> links) {
  const int width = entry_width(stored, axis);
  if (axis > 0) across = across.plane(0, stored.lo[0]);
  std::vector<StarForest::Leaf> leaves;
  for (const LayerExchange::Link& link : links) {
    Box theirs = stored;
    theirs.hi[axis] = theirs.lo[axis] + link.extent;
    for_each_index(across.plane(axis, link.ghost), [&](const Index3& at) {
      leaves.push_back({stored.place_of(at) / width, link.rank,
                        theirs.place_of(moved(at, axis, link.source - link.ghost)) / width});
    });
  }
  return leaves;
}

}  // namespace

LayerExchange::LayerExchange(const Communicator& comm, const Box& stored, int axis, const Box& across,
                             std::span<const Link> links)
    : origin_(stored.place_of({0, 0, 0})),
      forest_(comm, entry_width(stored, axis), stored.size() / entry_width(stored, axis),
              find_leaves(stored, axis, across, links)) {}

void LayerExchange::fill(std::span<double* const> arrays) const {
  starts_.clear();
  for (double* array : arrays) starts_.push_back(array - origin_);
  forest_.to_leaves(starts_, starts_);
}

}  // namespace fvfeec
