#pragma once

#include "sides/condition.hpp"

namespace fvfeec {

// The density of the half cells on open sides. They lose gas through the side in the implicit stage, so in a
// long step they must be compressed along it then too. Otherwise an eddy would make them seem heavy for a
// moment.

/// Changes the mass by `gain`, whose ghosts it fills, and keeps the velocity u and the pressure. Collective.
void exchange_mass(NodeField& gain, const EdgeField& u, Conserved& state);

/// Runs `work`, and counts what it adds to `gain` on a side, with its kinetic energy.
void count_mass(const Side& side, const NodeField& gain, const EdgeField& u, Budget& entered,
                const std::function<void()>& work);

/// The part of that compression which the implicit stages of a step take.
double implicit_share(const GridSpec& spec, const Survey& seen, double step);

/// Zero, but on the open sides, where it is `dt` times rho div u. Counts that as having entered.
NodeField find_compression(const NodeField& rho, const EdgeField& u, double dt, Budget& entered);

}  // namespace fvfeec
