#pragma once

#include <optional>

#include "terms/resistivity/applied_current.hpp"
#include "terms/sources/forcing.hpp"
#include "terms/stages/step_terms.hpp"
#include "terms/waves/gas_terms.hpp"

namespace fvfeec {

/// The sources and coefficients of one coupled stage. Those that depend on the state follow it from round to
/// round. All but the accessors is collective.
class StageSources {
 public:
  /// `fluid` is the stage's, and u its first guess.
  StageSources(const Stage& stage, Fluid& fluid, Forcing& forcing, StepTerms& terms, const EdgeField& u);

  /// The stage's momentum with the body force and the Coriolis force.
  const EdgeField& pushed() const { return pushed_ ? *pushed_ : stage_.start.m; }
  /// Its density with the drag.
  const NodeField& inertia() const { return inertia_ ? *inertia_ : stage_.start.rho; }
  const GasTerms& gas_terms() const { return gas_terms_; }
  /// Each is null if the stage has none to solve for.
  const NodeField* viscosity() const { return gas_terms_.viscosity; }
  const AppliedCurrent* applied() const { return applied_ ? &*applied_ : nullptr; }
  StiffHeat* heat() const { return terms_.heat ? &*terms_.heat : nullptr; }

  /// Adds the heat of sources, sides and conduction, in gas at the pressure p.
  void add_heat(const NodeField& p, const Heated& out) const;

  /// What the gas gains on the edges, beside u times the change of its momentum: the applied field's work on
  /// the current J, which may be null, less the Coriolis force's. Nothing if there is neither.
  std::optional<EdgeField> other_work(const EdgeField& u, const EdgeField* J) const;

  /// Whether a round lags behind in them.
  bool depend_on_state() const { return depend_on_state_ || coriolis_; }
  /// Takes the velocity of a round. Returns about how much the next would change it for that.
  double turn_with(const EdgeField& u);
  /// Takes the result of a round, from 0. Returns whether that has changed any.
  bool follow(State& result, int round);

 private:
  void push();
  void derive();

  const Stage& stage_;
  Fluid& fluid_;
  Forcing& forcing_;
  StepTerms& terms_;
  bool depend_on_state_;
  std::optional<EdgeField> pushed_;
  std::optional<NodeField> inertia_;
  std::optional<NodeField> viscosity_;
  std::optional<AppliedCurrent> applied_;
  std::optional<CoriolisImpulse> coriolis_;
  GasTerms gas_terms_;
};

}  // namespace fvfeec
