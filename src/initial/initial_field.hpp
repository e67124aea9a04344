#pragma once

#include "mesh/field.hpp"
#include "options/config.hpp"

namespace fvfeec {

/// B = b + curl a on the own faces, with a divergence at round-off. Refuses a b that has more. Collective.
FaceField field_from_formulas(const Problem& problem, const Grid& grid);

/// The largest net flux out of a cell, as a part of the largest flux through a face. Fills ghosts.
/// Collective.
double relative_divergence(FaceField& B);

}  // namespace fvfeec
