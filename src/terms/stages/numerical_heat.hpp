#pragma once

#include "state/stage.hpp"

// Under total energy, every error in the magnetic energy becomes heat. All of this is collective.
namespace fvfeec {

/// The field was moved as its guess would be, so the gas gains `work` on the edges where it should gain
/// `wanted`. Reports the mean relative change of the pressure that this makes as a leftover, and the field's
/// gain.
StageReport measure_false_work(const Stage& stage, const EdgeField& work, const EdgeField& wanted,
                               const FaceField& B);

/// The internal energy of the gas that the field's errors heat, if they go as the square of the current.
/// Infinite if there is none.
double energy_within_currents(const GasLaw& law, const State& state);

}  // namespace fvfeec
