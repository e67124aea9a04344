#pragma once

#include "sides/condition.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

/// A wall that exerts no viscous stress. If it conducts, field lines that cross it still hold the gas.
class SlipWall : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.impermeable = true, .conducting = true};
  using SideCondition::SideCondition;

  void add_pins(const Tying& field, std::vector<Pin>& pins) const override {
    if (!field.ideal || !conducts()) return;
    for (const int axis : tangents()) {
      for_each_index(edges_at(grid_, side_, axis), [&](const Index3& at) {
        if (normal_field_squared(field.B, side_.axis, axis, at) > field.round_off * field.round_off)
          pins.push_back({axis, at, 0, false});
      });
    }
  }
  bool brakes() const override { return conducts(); }
  bool is_isothermal() const override { return has_temperature(); }

 private:
  bool conducts() const { return side_.boundary.traits().conducting; }
};

}  // namespace fvfeec
