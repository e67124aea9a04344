#pragma once

#include "formula/formula.hpp"
#include "physics/gas_law.hpp"
#include "state/sources.hpp"
#include "state/state.hpp"

// Evaluates formulas on a state, which needs the ghosts of rho, p and B. Unlike Sampler, it gives a point on
// a jump the formula's own value.
namespace fvfeec {

enum class Sign { any, not_negative };

/// Fills the own points of an array on the nodes or on edges. An edge takes its own component of the
/// velocity, and the mean of its ends for the rest. Throws a RunError that names the option, the place and
/// the time if a value is not finite, or has the wrong sign. Collective.
void sample_state_formula(const Formula& formula, const GasLaw& law, const State& state, double time,
                          Array& values, Sign sign = Sign::any);

/// The formula at the own nodes as a function of density and pressure, with copies of all else that it uses
/// of the state. The result must not outlive the grid. Making it is collective.
Source::OfGas as_function_of_gas(const Formula& formula, const GasLaw& law, const State& state, double time);

}  // namespace fvfeec
