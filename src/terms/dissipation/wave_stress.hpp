#pragma once

#include "terms/dissipation/wave_step.hpp"

// A stress that sharpens the waves which a step follows, and keeps them from ringing. It has two parts, and
// neither acts on a gas in equilibrium.
//
// - Differences over one cell, and the implicit stages, make short waves lag. Taking h^2/12 of its Laplacian
//   from the acceleration cancels most of that, as a consistent mass matrix would.
// - A shear viscosity acts at unresolved jumps that field lines cross: the dissipation of an Alfven wave's
//   Riemann solver.
namespace fvfeec {

/// Adds it to `out`, and with it the fronts' viscosity. Collective.
void add_wave_stress(const WaveStep& step, Conserved& out);

}  // namespace fvfeec
