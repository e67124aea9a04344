#pragma once

#include "state/stage.hpp"
#include "terms/diffusion/node_diffusion.hpp"

namespace fvfeec {

/// Implicit conduction, across and along the field, through the stages of one step. All but the accessors is
/// collective.
class Conduction {
 public:
  /// `state` is the one that the step starts from.
  Conduction(const Fluid& fluid, const State& state, const GivenNodes& given, CountedSolver& solver);

  void begin_stage(const Stage& stage);
  /// Takes all that the conductivities depend on from a state, but for the gas's density and pressure.
  void follow(const State& state, double time);
  bool is_linear() const { return !across_ && !along_; }
  /// Finds the conductivities at the temperature so far, in gas of this density.
  void set_coefficients(double dt, const NodeField& rho, const FaceField& B);

  NodeDiffusion& diffusion() { return diffusion_; }
  const NodeDiffusion& diffusion() const { return diffusion_; }
  /// Sets the stage's heat, for gas that would otherwise reach the temperature `target`.
  void settle(const NodeField& capacity, const NodeField& target);
  const NodeField& heat() const { return heat_; }
  /// The temperature that this heat should give.
  const NodeField& expected() const { return expected_; }
  /// What the sides give of it.
  const Budget::Amounts& entered() const { return entered_; }

 private:
  NodeField conductivity(const Coefficient& coefficient, const Source::OfGas& of_gas, const NodeField& rho,
                         const NodeField& T) const;

  const Fluid& fluid_;
  const Grid& grid_;
  const GivenNodes& given_;
  NodeDiffusion diffusion_;
  double least_;  ///< the temperature at the start of the step
  double time_ = 0;
  Source::OfGas across_;
  Source::OfGas along_;
  NodeField heat_;
  NodeField expected_;
  Budget::Amounts entered_{};
};

}  // namespace fvfeec
