#pragma once

#include "sides/condition.hpp"
#include "sides/conducting.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

/// A perfect conductor that the gas sticks to. It may move along itself, and then drags the field lines.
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
  void give_electric_field(const EdgeField& u, const FaceField& B, const State& /*step_start*/,
                           EdgeField& E) const override {
    if (side_.boundary.velocity != Real3{}) carry_field_in(side_, u, B, E);
  }
  std::optional<double> temperature() const override { return side_.boundary.temperature; }
};

}  // namespace fvfeec
