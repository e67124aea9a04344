#pragma once

#include "sides/condition.hpp"
#include "sides/conducting.hpp"
#include "sides/edges.hpp"
#include "sides/side_field.hpp"

namespace fvfeec {

/// A side that keeps a given state, or the initial one, in its outer layer of cells, and lets no disturbance
/// through.
class Fixed : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.conducting = true, .holds_gas = true};
  using SideCondition::SideCondition;

  void add_pins(const Tying& /*field*/, std::vector<Pin>& pins) const override {
    for (int axis = 0; axis < 3; ++axis) {
      for_each_index(edges_at(grid_, side_, axis), [&](const Index3& at) {
        pins.push_back({axis, at, 0, true});
      });
    }
  }
  void give_electric_field(const EdgeField& u, const FaceField& B, const Stage& stage,
                           EdgeField& E) const override {
    if (!stage.step_start.held_B) return;
    const SideValues::OfSide& given = stage.given.of(side_.number());
    FaceField outside(grid_);
    for (int axis = 0; axis < 3; ++axis) {
      // A side that is driven moves the feet of the field lines.
      const Array& from = axis == side_.axis && given.moves() ? B[axis] : (*stage.step_start.held_B)[axis];
      for (int layer = -1; layer <= 1; ++layer) {
        for_each_index(grid_.box(kSideLayers + 1).plane(side_.axis, side_.node + layer),
                       [&](const Index3& at) { outside[axis][at] = from[at]; });
      }
    }
    write_given_field(side_, stage.given, outside);
    carry_field_in(side_, u, outside, E);
  }
  /// Mirrored ghosts make the side look like a smooth extremum, which it is not.
  void limit_slopes(NodeField& weight) const override {
    for (int layer = 0; layer <= 2; ++layer) {
      for_each_index(grid_.box(2).plane(side_.axis, side_.node + layer * side_.outward),
                     [&](const Index3& at) { weight[at] = 0; });
    }
  }
  /// Its mass would otherwise change, and be put back with the wrong energy.
  void continue_flux(const EdgeField& /*u*/, int axis, Array& flux) const override {
    if (axis != side_.axis) return;
    for_each_index(grid_.box(2, 1).plane(axis, side_.inner),
                   [&](const Index3& at) { flux[moved(at, axis, side_.outward)] = flux[at]; });
  }
};

}  // namespace fvfeec
