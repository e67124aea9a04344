#pragma once

#include "physics/gas.hpp"
#include "terms/state.hpp"

namespace fvfeec {

/// Adds viscosity and heat conduction over `dt`. The gas at a wall with a temperature takes it within about
/// one step, of length `step`.
void add_diffusion(const Gas& gas, const State& state, const EdgeField& u, double step, double dt,
                   Conserved& out);

}  // namespace fvfeec
