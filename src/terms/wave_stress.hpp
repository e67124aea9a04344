#pragma once

#include "terms/constraints.hpp"
#include "terms/forcing.hpp"
#include "terms/survey.hpp"

// A stress that sharpens the waves which a step follows, and keeps them from ringing. It has two parts, and
// neither acts on a gas in equilibrium.
//
// - Differences over one cell, and the implicit stages, make short waves lag. Taking h^2/12 of its Laplacian
//   from the acceleration cancels most of that, as a consistent mass matrix would.
// - A shear viscosity acts at unresolved jumps that field lines cross: the dissipation of an Alfven wave's
//   Riemann solver.
namespace fvfeec {

/// A step of imex, as far as it has got.
struct WaveStep {
  const Gas& gas;
  CrossProduct product;
  const Constraints& constraints;
  const Forcing& forcing;
  const Survey& seen;  ///< of `state`
  const State& state;  ///< that the step starts from
  const State& first;  ///< its first stage, or the state again
  const EdgeField& u;  ///< with all its ghosts
  const NodeField& slope_weight;
  double dt;
  double reach;  ///< the forces are taken this many times as far from `state` as `first` is
  double part;   ///< of the step, for which the stress acts
};

/// Adds it to `out`. Collective.
void add_wave_stress(const WaveStep& step, Conserved& out);

}  // namespace fvfeec
