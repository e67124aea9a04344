#pragma once

#include "formula/formula.hpp"
#include "mesh/field.hpp"

namespace fvfeec {

/// Corrects a sampled component of the velocity where it jumps together with the density, and that by more
/// than fourfold. An edge holds half the mass of each of its nodes, so there the dense gas gives it its
/// velocity. With the thin gas's, it could hold more kinetic energy than the whole problem.
void follow_dense_gas(const Formula& density, const Formula& velocity, int axis, Array& sampled);

}  // namespace fvfeec
