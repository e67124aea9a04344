#pragma once

#include "sides/wall_heat.hpp"
#include "state/fluid.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Adds the viscous force and its work over `dt`.
void add_viscosity(const Coefficient& viscosity, const EdgeField& u, double dt, Conserved& out);

/// Adds the heat that is conducted, or given through a wall, over `dt`. The gas at a wall with a temperature
/// takes it within about one step, of length `step`.
void add_conduction(const Fluid& fluid, const SideValues& given, const NodeField& rho, const NodeField& p,
                    double step, double dt, const Heated& out);

}  // namespace fvfeec
