#include "mesh/decomposition.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "parallel/error.hpp"

namespace fvfeec {
namespace {

int most_ranks(const GridSpec& spec, int axis) { return std::max(1, spec.count(axis) / kGhostWidth); }

double exchange_cost(const GridSpec& spec, const Index3& split) {
  // Cuts across x shorten the vectorised rows, and their ghosts are not contiguous.
  constexpr Real3 kPenalty{2.0, 1.01, 1.0};
  double cost = 0;
  for (int axis = 0; axis < 3; ++axis) cost += kPenalty[axis] * split[axis] / spec.count(axis);
  return cost;
}

std::optional<Index3> best_split(const GridSpec& spec, int ranks, const Index3& wanted) {
  const auto allowed = [&](int axis, int count) {
    return count <= most_ranks(spec, axis) && (wanted[axis] <= 0 || wanted[axis] == count);
  };
  std::optional<Index3> best;
  for (int x = 1; x <= ranks; ++x) {
    if (ranks % x != 0 || !allowed(0, x)) continue;
    for (int y = 1; y <= ranks / x; ++y) {
      const Index3 split{x, y, ranks / x / y};
      if (ranks / x % y != 0 || !allowed(1, y) || !allowed(2, split[2])) continue;
      if (!best || exchange_cost(spec, split) < exchange_cost(spec, *best)) best = split;
    }
  }
  return best;
}

}  // namespace

Index3 split_ranks(const GridSpec& spec, int ranks, const Index3& wanted) {
  if (const auto split = best_split(spec, ranks, wanted)) return *split;
  const std::string count = std::to_string(ranks);
  const std::string rule =
      "each rank needs at least " + std::to_string(kGhostWidth) + " points along a direction that is split";
  if (best_split(spec, ranks, {})) {
    throw InputError("-da_processors_x, -da_processors_y and -da_processors_z must multiply to the " + count +
                     " ranks, and " + rule);
  }
  int fewer = ranks - 1;
  while (!best_split(spec, fewer, {})) --fewer;
  const std::int64_t most = std::int64_t{most_ranks(spec, 0)} * most_ranks(spec, 1) * most_ranks(spec, 2);
  std::string advice = "at most " + std::to_string(most) + (most == 1 ? " rank fits" : " ranks fit");
  if (fewer != most) advice += ", and the nearest count below that fits is " + std::to_string(fewer);
  throw InputError("-grid is too small for " + count + " ranks: " + rule + ", so " + advice);
}

}  // namespace fvfeec
