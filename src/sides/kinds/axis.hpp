#pragma once

#include <vector>

#include "sides/condition.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

/// R = 0, r = 0 or a pole, where nothing varies around it. It is an insulating wall without area, so the
/// field that circles it vanishes on it, and a current may flow along it.
class AxisSide : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.impermeable = true, .holds_field = true, .is_axis = true};
  using SideCondition::SideCondition;

  void add_pins(const Tying& /*field*/, std::vector<Pin>& pins) const override {
    for (const int axis : tangents()) {
      if (axis < side_.axis || !grid_.spec().is_angle(axis)) continue;
      for_each_index(edges_at(grid_, side_, axis), [&](const Index3& at) {
        pins.push_back({axis, at, 0, false});
      });
    }
  }
};

}  // namespace fvfeec
