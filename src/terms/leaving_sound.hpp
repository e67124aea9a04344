#pragma once

#include <optional>

#include "terms/stage.hpp"

namespace fvfeec {

/// What lets the compressive part of a wave leave through an `outflow` side, during one implicit stage: the
/// gas on the side expands by as much as a leaving wave with its acceleration would expand it.
class LeavingSound {
 public:
  /// `pushed` is the stage's momentum with the body force, and `u` the first guess.
  LeavingSound(const Stage& stage, const EdgeField& pushed, const EdgeField& u);

  /// Adds the enthalpy that the expansion carries, and the work of the pressure on the outer half cell.
  void add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u, NodeField& energy) const;

  /// Expands the gas on the sides, keeping its velocity and pressure. Collective.
  void expand(const NodeField& p, const EdgeField& u, Conserved& state) const;

 private:
  /// The relative gain in volume of the gas at a node on a side.
  double expansion(const NodeField& p, const EdgeField& u, const Side& side, const Index3& at) const;

  const Stage& stage_;
  const EdgeField& pushed_;
  /// The viscous impulse on the inner layers. A pressure gradient that balances it is no wave.
  std::optional<EdgeField> drag_;
};

}  // namespace fvfeec
