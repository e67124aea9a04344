#pragma once

#include "terms/constraints.hpp"
#include "terms/forcing.hpp"
#include "terms/survey.hpp"

// A stress that sharpens the waves which a step follows, and keeps them from ringing. It has two parts, and
// neither acts on a gas in equilibrium.
//
// - Differences over one cell, and the implicit stages, make short waves lag. Taking h^2/12 of its Laplacian
// from the
//   acceleration cancels most of that, as a consistent mass matrix would.
// - A shear viscosity acts at unresolved jumps that field lines cross: the dissipation of an Alfven wave's
//   Riemann solver.
namespace fvfeec {

/// A step of imex after its first stage.
struct HalfTaken {
  const Gas& gas;
  CrossProduct product;
  const Constraints& constraints;
  const Forcing& forcing;
  const Survey& seen;  ///< of `state`
  const State& state;  ///< that the step starts from
  const State& first;
  const EdgeField& u;  ///< in the middle of the step, with all its ghosts
  const NodeField& slope_weight;
  double dt;
};

/// Adds that of the whole step to `out`. Collective.
void add_wave_stress(const HalfTaken& step, Conserved& out);

}  // namespace fvfeec
