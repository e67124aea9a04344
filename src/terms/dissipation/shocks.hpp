#pragma once

#include "state/fluid.hpp"
#include "state/state.hpp"

// The two responses to shocks. Both go by the divergence of the velocity, so slow flow never sees them.
namespace fvfeec {

/// The factor on all slopes: `most` in smooth flow, falling to 0 in and beside a strong shock, and where
/// a side asks. An expansion counts `of_expansion` times as much as a shock, since a steep slope there would
/// cool the gas too much. Has two layers of ghosts.
void find_slope_weight(const GasLaw& law, const State& state, const EdgeField& u, double most,
                       double of_expansion, NodeField& weight);

/// Adds, over `dt`, a viscous pressure that is O(h^3) in smooth flow. A second-order scheme would otherwise
/// ring behind a shock that crosses more than a cell in a step of length `step`.
void add_shock_viscosity(const Fluid& fluid, const State& state, const EdgeField& u, double step, double dt,
                         Conserved& out);

}  // namespace fvfeec
