#pragma once

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// On a curved grid, the flow along each angle pushes outwards: u^2 / R. On the own edges.
EdgeField centrifugal_acceleration(const EdgeField& u);

/// That force, which is explicit. Its work comes from the flow along the angle.
///
/// In a disc it nearly cancels gravity, and the two must see the same density and velocity, or short waves
/// grow. So the part of the body force that it bears at the start of a step is explicit too.
class CentrifugalForce : public SourceTerm {
 public:
  /// `state` is the one that each step starts from. `body` is the body force's acceleration, or null. Its
  /// step must begin before this one's.
  CentrifugalForce(const State& state, const EdgeField* body);

  /// With a layer of ghosts.
  const EdgeField& borne() const { return borne_; }

  void begin_step(double time) override;
  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void add_explicit(const Flow& flow, double dt, Conserved& out) override;

 private:
  const State& state_;
  const EdgeField* body_;
  EdgeField borne_;
  EdgeField unbalanced_;  ///< what buoyancy goes by
  NodeField lateness_;
  double turning_ = 0;  ///< the largest angular velocity along an angle with one cell
};

}  // namespace fvfeec
