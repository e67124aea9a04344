#pragma once

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// The Coriolis force -2 rho Omega x u. It acts within the implicit stage, so that the pressure can balance
/// it, and the rounds bring it up to date. This term only limits the step.
class Rotation : public SourceTerm {
 public:
  /// `state` is the one that each step starts from.
  Rotation(const Real3& omega, const State& state);

  /// Its Cartesian components.
  const Real3& omega() const { return omega_; }
  /// On a mapped grid, those along its axes, with two layers of ghosts.
  const NodeVectorField& local() const { return local_; }
  /// That of an inertial oscillation.
  double frequency() const;
  void add_rates(const GasLaw& law, SourceRates& rates) const override;

 private:
  Real3 omega_;
  const State& state_;
  NodeVectorField local_;
};

/// Its impulse in one stage.
class CoriolisImpulse {
 public:
  /// The first guess u has its ghosts. rho must outlive this.
  CoriolisImpulse(const Rotation& rotation, const NodeField& rho, double dt, const EdgeField& u);

  /// With a layer of ghosts. Its work on the velocity that it was found for adds up to zero.
  const EdgeField& value() const { return impulse_; }
  /// Takes the velocity of a round, and returns about the root mean square of what the next would change.
  /// `inertia` is the density with the stage's drag. Collective.
  double follow(const EdgeField& u, const NodeField& inertia);

 private:
  void find_impulse();

  const Rotation& rotation_;
  double dt_;
  Real3 turn_;  ///< 2 dt Omega
  const NodeField& rho_;
  EdgeField u_;
  EdgeField impulse_;
};

}  // namespace fvfeec
