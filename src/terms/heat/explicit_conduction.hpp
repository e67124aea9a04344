#pragma once

#include "sides/wall_heat.hpp"
#include "state/fluid.hpp"

namespace fvfeec {

/// Adds the heat that is conducted, or given through a wall, over `dt`, at the temperature of rho and p. The
/// gas at a wall with a temperature takes it within about one step, of length `step`.
void add_conduction(const Fluid& fluid, const SideValues& given, const NodeField& rho, const NodeField& p,
                    double step, double dt, const Heated& out);

}  // namespace fvfeec
