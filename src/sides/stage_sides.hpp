#pragma once

#include <memory>
#include <vector>

#include "sides/condition.hpp"

namespace fvfeec {

/// The SideStage of every side that has one.
class StageSides {
 public:
  explicit StageSides(const StageStart& start);

  void add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u, NodeField& energy) const;
  /// Adds to `next` the pressure of `share` of the enthalpy that the sides would bring.
  void add_pressure(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u, const EdgeField& m,
                    const NodeField& share, NodeField& next) const;
  /// Whether `add_mass` may have anything to do, on any rank.
  bool exchange_mass() const { return stage_.start.grid().spec().any_side(&SideTraits::open); }
  /// Changes the mass on the sides, and keeps its velocity and pressure. Collective.
  void add_mass(const NodeField& p, const EdgeField& u, Conserved& state) const;

 private:
  struct Part {
    Box nodes;
    std::unique_ptr<SideStage> stage;
  };

  const Stage& stage_;
  std::vector<Part> parts_;
};

}  // namespace fvfeec
