#pragma once

#include <optional>

#include "state/stage.hpp"

namespace fvfeec {

/// What lets the compressive part of a wave leave through an `outflow` side, during one implicit stage: the
/// gas on the side expands by as much as a leaving wave with its acceleration would expand it.
class LeavingSound {
 public:
  /// `pushed` is the stage's momentum with the body force, `u` the first guess, and `B` where the Alfvenic
  /// term puts its field.
  LeavingSound(const Stage& stage, const Constraints& constraints, const EdgeField& pushed,
               const EdgeField& u, const FaceField& B);

  /// Adds the enthalpy that the expansion carries, and the work of the pressure on the outer half cell.
  void add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u, NodeField& energy) const;

  /// The enthalpy that the expansion would bring to one node if the velocity were u, with the momentum m
  /// before p acts.
  double gain_with(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u, const EdgeField& m,
                   const Side& side, const Index3& at) const;

  /// Expands the gas on the sides, keeping its velocity and pressure. Collective.
  void expand(const NodeField& p, const EdgeField& u, Conserved& state) const;

 private:
  /// The relative gain in volume of the gas at a node on a side, when the forces leave this velocity
  /// half a cell inside it.
  double expansion(const NodeField& p, double velocity, const Side& side, const Index3& at) const;

  const Stage& stage_;
  const EdgeField& pushed_;
  const FaceField& B_;
  // These two are known on the layers half a cell inside the sides.
  std::optional<EdgeField> drag_;    ///< the viscous impulse: a pressure gradient that balances it is no wave
  std::optional<EdgeField> mobile_;  ///< 0 where a wall holds the velocity, and otherwise 1
};

}  // namespace fvfeec
