#pragma once

#include "sides/condition.hpp"
#include "sides/conducting.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

/// A wall that the gas sticks to. It may move along itself, and then drags the field lines.
class NoSlipWall : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.impermeable = true, .conducting = true, .sticky = true};
  using SideCondition::SideCondition;

  void add_pins(const Tying& /*field*/, std::vector<Pin>& pins) const override {
    for (const int axis : tangents()) {
      for_each_index(edges_at(grid_, side_, axis), [&](const Index3& at) {
        pins.push_back({axis, at, side_.boundary.velocity[axis], false});
      });
    }
  }
  void give_electric_field(const EdgeField& u, const FaceField& B, const Stage& stage,
                           EdgeField& E) const override {
    const bool moves = side_.boundary.velocity != Real3{} || stage.given.of(side_.number()).moves();
    if (moves && side_.boundary.traits().conducting) carry_field_in(side_, u, B, E);
  }
  bool is_isothermal() const override { return has_temperature(); }
};

}  // namespace fvfeec
