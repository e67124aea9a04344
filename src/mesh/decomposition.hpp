#pragma once

#include "mesh/grid_spec.hpp"

namespace fvfeec {

/// Layers of ghost points, and so the fewest points that a rank may own along an axis that is split.
constexpr int kGhostWidth = 4;

/// The ranks along each axis that leave the least surface between them. A nonzero entry of `wanted` is kept.
/// Throws an InputError that says how many ranks fit, if these do not.
Index3 split_ranks(const GridSpec& spec, int ranks, const Index3& wanted = {});

}  // namespace fvfeec
