#pragma once

#include "terms/transport.hpp"

namespace fvfeec {

/// Sets the passive scalars of `out` to those of `base`, moved over `dt` with the mass flux and the values of
/// `state`. With `predict`, those values are first advanced by half of `dt`.
void transport_scalars(const Conserved& state, const Carried& carried, const EdgeField& mass_flux, double dt,
                       bool predict, const Conserved& base, Conserved& out);

}  // namespace fvfeec
