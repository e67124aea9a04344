#pragma once

#include "sides/condition.hpp"

// The waves at sides with SideTraits::open.
namespace fvfeec {

/// The speeds at one node on a side.
struct LocalWaves {
  Real3 b;  ///< B / sqrt(rho)
  double alfven;
  double sound;
  double sum;  ///< of the fast and the slow speed along the normal

  /// The tangential field is taken `depth` cells further inside than the outer layer.
  LocalWaves(const GasLaw& law, const State& state, const Side& side, const Index3& at, int depth = 0);
};

/// Collective.
SideSpeeds open_side_speeds(const GasLaw& law, const State& state);

/// Whether sound crosses over half a cell at a side in this stage. The pressure there then evens out along
/// the side, in a way that no symmetric operator on the velocity holds.
bool evens_out(const Stage& stage, int axis, int end);

/// Whether a stage needs a second round for the sides: what one leaves along an open side is too narrow to
/// show in the leftover.
inline bool sides_need_second_round(const GridSpec& spec) {
  return spec.active_axes() > 1 && spec.any_side(&SideTraits::open);
}

/// Calls `visit(Side, Index3)` for their nodes within `span`.
template <class Visit>
void for_each_open_node(const Grid& grid, const Box& span, const Visit& visit) {
  for_each_node_of(&SideTraits::open, grid, span, visit);
}

}  // namespace fvfeec
