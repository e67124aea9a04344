#pragma once

#include "state/scalar_range.hpp"
#include "terms/convection/transport.hpp"

// Passive scalars, carried by the mass flux.
namespace fvfeec {

/// Sets the scalars of `out` to those of `state` after `dt`. With `predict`, their values are first moved
/// half that far.
void transport_scalars(const Conserved& state, const Carried& carried, const EdgeField& mass_flux, double dt,
                       bool predict, Conserved& out);

/// Adds `dt` of transport to the scalars of `out`, with values `reach` times as far from `state` as those of
/// `first`. Each stays within the bounds of terms/convection/bounds.hpp and within its range, unless the
/// reconstruction has no limit.
void transport_scalars_bounded(const State& state, const Conserved& first, double reach,
                               const Carried& carried, const EdgeField& mass_flux, double dt,
                               const ScalarRanges& ranges, Conserved& out);

/// That of each scalar, per mass. Collective.
ScalarRanges scalar_ranges(const State& state);

}  // namespace fvfeec
