#pragma once

#include "sides/condition.hpp"

namespace fvfeec {

/// A side that lets gas and waves leave. Mirrored ghosts alone would reflect waves, so just outside it the
/// gas and the field are taken to answer as they would in waves that only leave. See docs/sides.md.
class Outflow : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.open = true};
  using SideCondition::SideCondition;

  void continue_strain(NodeField& strain) const override;
  void continue_flux(const EdgeField& u, int axis, Array& flux) const override;
  void correct_kinetic_energy(int axis, const Array& mass_flux, const Array& w, double dt,
                              NodeField& energy) const override;
  void upwind_field(const EdgeField& u, const FaceField& B, EdgeField& E) const override;

  std::unique_ptr<SideStage> begin_stage(const Stage& stage) const override;
};

}  // namespace fvfeec
