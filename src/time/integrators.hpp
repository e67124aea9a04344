#pragma once

#include "terms/implicit.hpp"

// One step of everything but resistivity. Each takes `state` with its velocity `u`, and leaves the new state
// in `next` and its velocity in `u`.
namespace fvfeec {

struct Step {
  const Gas& gas;
  const Method& method;
  Implicit& implicit;
  Forcing& forcing;
  double time;
  double dt;
  double most_slope = 1;  ///< a retry lowers this, for more dissipation
};

/// The IMEX Runge-Kutta pair ARS(2,2,2) of Ascher, Ruuth and Spiteri (1997).
void imex_step(const Step& step, const State& state, EdgeField& u, State& next);

/// Forward and backward Euler on the same terms. First order, and the most robust: it subtracts no
/// increments.
void euler_step(const Step& step, const State& state, EdgeField& u, State& next);

/// The paper's: one MUSCL-Hancock step, and then the theta method.
void theta_step(const Step& step, const State& state, EdgeField& u, State& next);

}  // namespace fvfeec
