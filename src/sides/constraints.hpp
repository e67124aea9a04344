#pragma once

#include <vector>

#include "physics/gas.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Walls and `fixed` sides prescribe the tangential electric field, and let no disturbance through.
inline bool is_closed(const Side& side) { return side.boundary.is_closed(); }

/// Zeroes the components of an electric field or a current that lie in a closed side, ghosts included.
void clear_closed_sides(EdgeField& field);

/// curl B on a layer of ghosts, with none in closed sides, and mirrored beyond all sides.
EdgeField find_closed_current(const FaceField& B);

/// Gives E the values that closed sides prescribe: -u x B of the wall, or of the state that is held.
void impose_electric_field(const EdgeField& u, const FaceField& B, const FaceField* held_B, EdgeField& E);

/// Gives the nodes of `fixed` sides the pressure of `held`, and the energy that it implies.
void restore_fixed_nodes(double gamma, const State& held, const EdgeField& u, State& state);

inline double edge_density(const NodeField& rho, int axis, const Index3& at) {
  return 0.5 * (rho[at] + rho[moved(at, axis, 1)]);
}

inline double edge_gradient(const NodeField& p, int axis, const Index3& at) {
  return (p[moved(at, axis, 1)] - p[at]) * p.grid().inverse_spacing(axis);
}

/// Calls `visit(Index3)` for this rank's nodes on `fixed` sides.
template <class Visit>
void for_each_fixed_node(const Grid& grid, const Visit& visit) {
  for (const Side& side : grid.sides()) {
    if (side.boundary.kind == BoundaryKind::fixed)
      for_each_index(grid.box().plane(side.axis, side.node), visit);
  }
}

/// Calls `visit(Side, Index3, temperature)` for the nodes of walls with a temperature, and `layers` of
/// ghosts.
template <class Visit>
void for_each_isothermal_node(const Grid& grid, int layers, const Visit& visit) {
  for (const Side& side : grid.sides()) {
    if (!side.boundary.temperature) continue;
    for_each_index(grid.box(layers).plane(side.axis, side.node),
                   [&](const Index3& at) { visit(side, at, *side.boundary.temperature); });
  }
}

/// The edges whose velocity is given: in a no-slip wall, in an ideal wall where field lines cross it, and in
/// and across the outer layer of cells of a `fixed` side.
class Constraints {
 public:
  struct Pin {
    int axis;
    Index3 at;  ///< may be a ghost
    double velocity;
    bool held;  ///< on a `fixed` side
  };

  /// An edge in a resistive slip wall. There E = 0 makes eta J = u x B, whose force is -friction u where
  /// field lines cross it.
  struct Brake {
    int axis;
    Index3 at;         ///< may be a ghost
    unsigned normals;  ///< a bit for the axis of each wall that it lies in
    double friction = 0;
  };

  /// B needs its ghosts. Collective.
  Constraints(const Gas& gas, const FaceField& B);

  const std::vector<Pin>& pins() const { return pins_; }
  const std::vector<Brake>& brakes() const { return brakes_; }

  /// Takes the velocities of the `fixed` sides from u.
  void hold(const EdgeField& u);
  /// Takes the friction of the brakes from B.
  void set_brakes(const FaceField& B);

  void pin_velocity(EdgeField& u) const;
  void pin_momentum(const NodeField& rho, EdgeField& m) const;
  /// Also gives the gas the work that the boundary does in holding the velocity. m needs a layer of ghosts.
  void pin_momentum_with_work(Conserved& state) const;
  /// After a change of the momentum: pins it so, and sets u to its velocity, with the ghosts. Collective.
  void update_velocity(Conserved& state, EdgeField& u) const;
  void clear(EdgeField& field) const;
  /// `dt` of the brakes alone, for the theta method, which splits resistivity off.
  void brake(double dt, Conserved& state) const;

 private:
  void find_brakes(const Grid& grid);

  double resistivity_;
  std::vector<Pin> pins_;
  std::vector<Brake> brakes_;
};

}  // namespace fvfeec
