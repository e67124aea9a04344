#pragma once

#include <vector>

#include "sides/condition.hpp"
#include "state/coefficient.hpp"

namespace fvfeec {

/// The edges whose velocity the sides give or brake.
class Constraints {
 public:
  /// An edge in a resistive slip wall. There E = 0 makes eta J = u x B, whose force is -friction u where
  /// field lines cross it.
  struct Brake {
    int axis;
    Index3 at;         ///< may be a ghost
    unsigned normals;  ///< a bit for the axis of each wall that it lies in
    double friction = 0;
  };

  /// B needs its ghosts. Any positive resistivity lets the gas slip along field lines in a wall. Collective.
  Constraints(double resistivity, const FaceField& B);

  const std::vector<Pin>& pins() const { return pins_; }
  bool is_pinned(const Grid& grid, int axis, const Index3& at) const;
  const std::vector<Brake>& brakes() const { return brakes_; }
  /// Whether any rank has one.
  bool may_brake() const { return may_brake_; }

  /// Takes the velocities that the sides give now.
  void drive(const Grid& grid, const SideValues& given);
  /// Takes the velocities at the start of a step from u. The held pins keep them.
  void hold(const EdgeField& u);
  /// Takes the friction of the brakes from B.
  void set_brakes(const FaceField& B, const Coefficient& resistivity);

  void pin_velocity(EdgeField& u) const;
  void pin_momentum(const NodeField& rho, EdgeField& m) const;
  // The next three give the gas the work that the sides do. The first two need a layer of ghosts of rho and
  // m.

  /// Takes back the momentum that the explicit terms have added on the pins.
  void undo_forces(Conserved& state) const;
  /// Then brings them from their earlier velocities to the present ones, at a density that may have changed.
  void accelerate(Conserved& state) const;
  /// After a change of the momentum within a stage: pins it, and sets u to its velocity. Collective.
  void update_velocity(Conserved& state, EdgeField& u) const;
  void clear(EdgeField& field) const;
  /// `dt` of the brakes alone, for the theta method, which splits resistivity off.
  void brake(double dt, Conserved& state) const;

 private:
  void find_brakes(const Grid& grid);
  void settle_pins(const Grid& grid, const SideValues* given);
  /// To the two nodes of its edge.
  static void add_work(const Pin& pin, double work, Conserved& state);

  std::vector<Pin> asked_;  ///< by each side, in the order of `pins_`
  std::vector<Pin> pins_;
  std::vector<Brake> brakes_;
  bool may_brake_ = false;
};

}  // namespace fvfeec
