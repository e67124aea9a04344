#pragma once

#include "state/state.hpp"

// What the terms share at an `outflow` side. Mirrored ghosts alone would reflect waves, so just outside the
// side the gas and the field are taken to answer as they would in waves that only leave. See docs/method.md.
namespace fvfeec {

/// The largest of each speed on an outflow side.
struct WaveSpeeds {
  double alfven = 0;
  double sum = 0;  ///< of the fast and the slow speed along the normal
  double sound =
      0;  ///< at which a gradient of gas pressure leaves: the sound speed along B, the fast speed across it
};

/// By [axis][end].
using SideSpeeds = std::array<std::array<WaveSpeeds, 2>, 3>;

/// Collective.
SideSpeeds outflow_speeds(double gamma, const State& state);

/// The speeds at one node on a side.
struct LocalWaves {
  Real3 b;  ///< B / sqrt(rho)
  double alfven;
  double sound;
  double sum;  ///< of the fast and the slow speed along the normal

  LocalWaves(double gamma, const State& state, const Side& side, const Index3& at);
};

/// Calls `visit(Side, Index3)` for the nodes on outflow sides within `span`.
template <class Visit>
void for_each_outflow_node(const Grid& grid, const Box& span, const Visit& visit) {
  for (const Side& side : grid.sides()) {
    if (side.boundary.kind != BoundaryKind::outflow) continue;
    for_each_index(span.plane(side.axis, side.node), [&](const Index3& at) { visit(side, at); });
  }
}

/// The layer of edges or faces half a cell inside a node on a side.
inline Index3 inner_layer(const Side& side, Index3 at) {
  at[side.axis] = side.inner;
  return at;
}

/// Where gas enters, it brings the state of the side: the flux beyond the side becomes the one inside it.
/// So too all over a `fixed` side, whose mass would otherwise change and be put back with the wrong energy.
void level_inflow(const EdgeField& u, int axis, Array& flux);

template <Stagger X, Stagger Y, Stagger Z>
void level_inflow(const EdgeField& u, VectorField<X, Y, Z>& flux) {
  for (int axis = 0; axis < 3; ++axis) {
    if (is_staggered(flux[axis].stagger(), axis)) level_inflow(u, axis, flux[axis]);
  }
}

}  // namespace fvfeec
