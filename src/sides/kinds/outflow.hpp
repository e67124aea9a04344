#pragma once

#include "sides/condition.hpp"

namespace fvfeec {

/// A side that lets gas and waves leave. Mirrored ghosts alone would reflect waves, so just outside it the
/// gas and the field are taken to answer as they would in waves that only leave. See docs/method.md.
class Outflow : public SideCondition {
 public:
  static constexpr SideTraits kTraits{.open = true};
  using SideCondition::SideCondition;

  void continue_flux(const EdgeField& u, int axis, Array& flux) const override;
  void correct_kinetic_energy(int axis, const Array& mass_flux, const Array& w, double dt,
                              NodeField& energy) const override;
  void upwind_field(const EdgeField& u, const FaceField& B, EdgeField& E) const override;

  void add_compression(const Stage& stage, const EdgeField& u, double sign, EdgeField& E) const override;
  void add_current(const Stage& stage, const EdgeField& u, const EdgeField& E, EdgeField& J) const override;
  double acoustic_width(const Stage& stage) const override;
  bool gas_answers(const Stage& stage) const override;
  void correct_tension(const NodeField& modulus, const EdgeField& v, NodeField& tension) const override;
  void add_pressure(const Stage& stage, const NodeField& modulus, const EdgeField& before,
                    const EdgeField& after, NodeField& p) const override;
  std::unique_ptr<SideStage> begin_stage(const StageStart& start) const override;
};

}  // namespace fvfeec
