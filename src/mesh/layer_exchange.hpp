#pragma once

#include <span>
#include <vector>

#include "mesh/box.hpp"
#include "parallel/star_forest.hpp"

namespace fvfeec {

/// Fills layers of ghosts across one axis from other ranks, in place, and touches nothing else. Along y and z
/// it moves whole rows, with all their ghosts.
class LayerExchange {
 public:
  /// A layer of ghosts, and the layer of another rank that it copies.
  struct Link {
    int ghost;
    int rank;
    int source;
    int extent;  ///< of that rank's array along the axis
  };

  /// `stored` holds all indices of this rank's arrays, and `across` those of a layer. Collective.
  LayerExchange(const Communicator& comm, const Box& stored, int axis, const Box& across,
                std::span<const Link> links);

  /// Each array is given by its local index (0, 0, 0). Collective.
  void fill(std::span<double* const> arrays) const;

 private:
  std::ptrdiff_t origin_;
  StarForest forest_;
  mutable std::vector<double*> starts_;
};

}  // namespace fvfeec
