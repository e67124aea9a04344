#pragma once

#include "terms/state.hpp"

// How much the errors of a strong field matter to the gas.
namespace fvfeec {

/// The compact product has a force along B, of second order in the spacing, that only the gas can balance.
/// This is about the relative change of the pressure that it takes, in the root mean square. It is zero
/// where the current is that of a jump, which no product resolves. Collective.
double aligned_force_over_pressure(const State& state);

/// The internal energy of the gas that the field's errors heat, if they go as the square of the current.
/// Infinite if there is none. Collective.
double energy_within_currents(double gamma, const State& state);

}  // namespace fvfeec
