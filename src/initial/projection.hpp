#pragma once

#include "mesh/field.hpp"

namespace fvfeec {

/// Brings div B to round-off by the least change, B -= grad phi. The mean of B along periodic axes stays, and
/// so does the field through the sides, but for a net flux into the box. Returns the root-mean-square change
/// over that of B. Collective.
double remove_divergence(FaceField& B);

}  // namespace fvfeec
