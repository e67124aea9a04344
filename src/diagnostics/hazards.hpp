#pragma once

#include "state/survey.hpp"

// States that the scheme is known to get wrong. Everything is collective.
namespace fvfeec {

/// The range of the total pressure over the box, relative to the largest modulus of gas and field.
double pressure_imbalance(const GasLaw& law, const State& state);

/// Whether the flow starts from a jump in the total pressure or the normal velocity, by too little for the
/// shock that follows to limit the step.
bool has_weak_shock(const GasLaw& law, const State& state, const EdgeField& u, const Survey& seen);

/// Whether the entropy of a layer varies by less than the errors that its density's fall from cell to cell
/// makes.
bool hides_its_entropy(const GasLaw& law, const State& state);

/// Whether an isothermal gas's sound speed is so different at two neighbours that waves grow there.
bool has_jump_in_sound_speed(const Fluid& fluid);

/// Whether a cell differs so much from the mean of its two neighbours that the tension across it is far off.
bool has_abrupt_stretching(const Grid& grid);

/// Whether gas on a curved grid turns by more than a radian while sound crosses a cell. The errors of its
/// kinetic energy then rival its heat.
bool has_unresolved_disc(const GasLaw& law, const State& state, const EdgeField& u);

/// The time in which the grid would tear a stiff, straight sheet of current that lies at a slant to it, and
/// in which the field reverses. Infinite if there is none, or the grid resolves it well.
double time_to_tear_sheet(const Fluid& fluid, const State& state, const Survey& seen);

}  // namespace fvfeec
