#pragma once

#include "sides/conducting.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

/// A wall that moves along itself as a belt does: at a speed of 1, along the next axis.
class Belt : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.impermeable = true, .conducting = true};
  using SideCondition::SideCondition;

  void add_pins(const Tying& /*field*/, std::vector<Pin>& pins) const override {
    for (const int axis : tangents()) {
      const double speed = axis == tangents()[0] ? 1 : 0;
      for_each_index(edges_at(grid_, side_, axis), [&](const Index3& at) {
        pins.push_back({axis, at, speed, false});
      });
    }
  }
  void give_electric_field(const EdgeField& u, const FaceField& B, const Stage& /*stage*/,
                           EdgeField& E) const override {
    carry_field_in(side_, u, B, E);
  }
};

}  // namespace fvfeec
