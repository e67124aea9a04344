#pragma once

#include <vector>

#include "sides/condition.hpp"

namespace fvfeec {

/// What lets the compressive part of a wave leave through an `outflow` side, during one implicit stage: the
/// gas on the side expands by as much as a leaving wave with its acceleration would expand it.
class LeavingSound : public SideStage {
 public:
  LeavingSound(const StageStart& start, const Side& side);

  /// The enthalpy that the expansion carries, and the work of the pressure on the outer half cell.
  void add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                  NodeField& energy) const override;
  void add_enthalpy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u, const EdgeField& m,
                    NodeField& gain) const override;
  void add_mass(const NodeField& rho, const NodeField& p, const EdgeField& u, NodeField& gain) const override;

 private:
  /// The edge that leads inside from a node of the side.
  struct Spoke {
    Index3 node;
    Index3 inner;
    double drag;        ///< the viscous impulse: a pressure gradient that balances it is no wave
    double mobile = 1;  ///< 0 where a wall holds the velocity
  };

  /// The relative gain in volume of the gas at a spoke's node, when the forces leave this velocity on it.
  double expansion(const NodeField& p, double velocity, const Spoke& spoke) const;

  const Stage& stage_;
  const EdgeField& pushed_;
  const FaceField& B_;
  Side side_;
  std::vector<Spoke> spokes_;
};

}  // namespace fvfeec
