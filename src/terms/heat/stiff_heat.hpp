#pragma once

#include <optional>

#include "sides/stage_sides.hpp"
#include "terms/heat/conduction.hpp"
#include "terms/heat/exchange.hpp"
#include "terms/heat/expansion.hpp"

namespace fvfeec {

/// The heat that the stages of one step solve for: conduction and the exchange. See docs/method.md.
///
/// Conduction is solved with a capacity between those of constant volume and constant pressure, and its heat
/// is then held while the velocity and the pressure are. The rounds of the stage correct that. The exchange
/// is part of those two solves. All but the accessors is collective.
class StiffHeat {
 public:
  /// For a step of length dt from `state`, whose velocity is u. Conduction needs a solver.
  StiffHeat(const Fluid& fluid, const State& state, const EdgeField& u, double dt, CountedSolver* conduction);

  const Expansion& expansion() const { return expansion_; }
  bool conducts() const { return conduction_.has_value(); }
  bool exchanges() const { return exchange_.has_value(); }

  /// The sides must have been linearised before each call below that takes a velocity.
  void begin_stage(const Stage& stage, const StageSides& sides);
  /// Takes what the formulas depend on from a state, but for the gas's density and pressure.
  void follow(const State& state);
  /// Finds the heat for gas that moves with u, and has `surplus` more energy than its pressure p holds.
  void predict(const NodeField& p, const EdgeField& u, const FaceField& B, NodeField surplus);
  /// Compares the result of a round with what was foreseen, and returns the difference over its tolerance.
  /// Only one that `may_end` the stage is looked at in full.
  double review(const NodeField& p, const EdgeField& u, bool may_end);
  /// Finds the heat anew for the gas of `review`.
  void correct(const FaceField& B);

  void add_conducted(NodeField& energy, Budget::Amounts* entered) const;

  // These need `exchanges`.
  /// Adds it to a surplus of energy.
  void add_exchanged(const NodeField& p, const EdgeField& u, NodeField& surplus) const;
  /// By how much it multiplies the energy that a rise of the pressure takes, and that an expansion takes.
  const NodeField& pressure_factor() const { return pressure_factor_; }
  const NodeField& expansion_factor() const { return expansion_factor_; }
  /// Adds it to the acoustic system at p and u, and keeps that symmetric.
  void add_to_system(const NodeField& p, const EdgeField& u, NodeField& mass, EdgeField& weight,
                     NodeField& residual) const;
  /// The same for what a side's yield adds to the mass, as a factor.
  double side_factor(const Index3& at, double enthalpy) const;
  /// Adds it to the result of a round, whose velocity is u. The stiffer it is, the more of the solve's
  /// residual it takes up.
  void finish(const EdgeField& u, State& out);

  /// The next stage starts with this many times the heat of this one.
  void repeat(double times);
  /// Adds that of the whole step.
  void add_total(NodeField& energy) const;

 private:
  NodeField density(const NodeField& p, const EdgeField& u) const;
  void take_gas(const NodeField& p, const EdgeField& u);
  void solve(const FaceField& B);
  void linearise_exchange();
  void find_tilt();
  void find_capacity();
  void fit_yielding(const NodeField& T);
  void add_stage(double times, NodeField& energy) const;

  const Fluid& fluid_;
  const Grid& grid_;
  const Stage* stage_ = nullptr;
  const StageSides* sides_ = nullptr;
  GivenNodes given_;
  Expansion expansion_;
  std::optional<Conduction> conduction_;
  std::optional<Exchange> exchange_;
  double yield_;  ///< from 0 for constant volume to 1 for constant pressure, where the expansion is in full

  // The gas that the heat was found for.
  NodeField rho_;
  NodeField p_;
  NodeField surplus_;  ///< without this heat
  NodeField yielding_;
  NodeField capacity_;

  NodeField pressure_factor_;
  NodeField expansion_factor_;
  NodeField tilt_;  ///< of the acoustic system: see `find_tilt`
  NodeField exchanged_;
  NodeField repeated_;
};

}  // namespace fvfeec
