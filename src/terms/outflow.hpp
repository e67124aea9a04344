#pragma once

#include "terms/state.hpp"

// What lets waves leave through an `outflow` side; mirrored ghosts alone would reflect them. Just outside the
// side, velocity and field are taken to answer as they would in a wave that only leaves. See docs/method.md.
namespace fvfeec {

/// The largest fast speed on each outflow side, by [axis][end].
using SideSpeeds = std::array<std::array<double, 2>, 3>;

/// Collective.
SideSpeeds outflow_speeds(double gamma, const State& state);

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
/// `flux` is along `axis`, and `wind` lives on the edges.
void level_inflow(const EdgeField& wind, int axis, Array& flux);

template <Stagger X, Stagger Y, Stagger Z>
void level_inflow(const EdgeField& wind, VectorField<X, Y, Z>& flux) {
  for (int axis = 0; axis < 3; ++axis) {
    if (is_staggered(flux[axis].stagger(), axis)) level_inflow(wind, axis, flux[axis]);
  }
}

/// Adds the sheet of current between the field inside, which E changes over `dt`, and the field outside.
void add_outflow_current(const NodeField& rho, const FaceField& B, const EdgeField& E, double dt,
                         EdgeField& J);

/// Sound that leaves during one implicit stage.
struct LeavingSound {
  const SideSpeeds& speeds;
  const Conserved& start;  ///< the stage's state before any implicit force
  const EdgeField& u;      ///< after them

  /// The relative gain in volume of the gas at a node on a side.
  double expansion(const Side& side, const Index3& at) const;

  /// Adds the enthalpy that the expansion carries, and the work of the pressure on the outer half cell.
  void add_energy(const EdgeField& enthalpy, const NodeField& p, double dt, NodeField& energy) const;

  /// Expands the gas on the sides, keeping its velocity and pressure. Collective.
  void expand(Conserved& state) const;
};

}  // namespace fvfeec
