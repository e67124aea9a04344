#pragma once

#include "state/scalar_range.hpp"
#include "terms/stages/implicit.hpp"

// One step, under theta of everything but resistivity. Each takes `state` with its velocity `u`, and leaves
// the new state in `next` and its velocity in `u`.
namespace fvfeec {

struct Step {
  const Fluid& fluid;
  const Method& method;
  StageKind kind;
  Implicit& implicit;
  Constraints& constraints;
  SideValues& given;
  const EdgeField* first_u;  ///< that of the state, on a grid with an open side
  Forcing& forcing;
  const Survey& seen;  ///< of the state
  const ScalarRanges& scalar_ranges;
  double time;
  double dt;
  double most_slope = 1;     ///< a retry lowers this, for more dissipation
  double most_leftover = 0;  ///< a stage that does not settle fails the step above this
  bool is_refined = false;   ///< see Scheme

  /// Makes a stage's start of the result of the explicit terms at the velocity u, which reach a part of the
  /// way through the step: imposes what the sides give then.
  void prepare(const State& state, const EdgeField& u, double reached, Conserved& start) const;
};

/// The IMEX Runge-Kutta pair ARS(2,2,2) of Ascher, Ruuth and Spiteri (1997), with the explicit terms of its
/// second stage taken in the middle of the step.
StageReport imex_step(const Step& step, const State& state, EdgeField& u, State& next);

/// Forward and backward Euler on the same terms. First order, and the most robust: it subtracts no
/// increments.
StageReport euler_step(const Step& step, const State& state, EdgeField& u, State& next);

/// The paper's: one MUSCL-Hancock step, and then the theta method.
StageReport theta_step(const Step& step, const State& state, EdgeField& u, State& next);

}  // namespace fvfeec
