#pragma once

#include <vector>

#include "sides/condition.hpp"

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

  /// B needs its ghosts. Collective.
  Constraints(double resistivity, const FaceField& B);

  const std::vector<Pin>& pins() const { return pins_; }
  const std::vector<Brake>& brakes() const { return brakes_; }

  /// Takes the velocities of the held pins from u.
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
