#pragma once

#include "mesh/field.hpp"

namespace fvfeec {

/// Cuts a flux whose gain is `sign` div(flux), until no node loses more than its `room`, give or take its
/// `slack`. Only what leaves such nodes is cut, so the gains still add up to zero. The flux has a layer of
/// ghosts. Collective.
void cut_losses(double sign, const NodeField& room, const NodeField& slack, EdgeField& flux);

}  // namespace fvfeec
