#pragma once

#include "terms/stage.hpp"

// What lets the magnetic part of a wave leave through an `outflow` side, in the Alfvenic term.
namespace fvfeec {

/// Adds `sign` times what E gains on the side when the normal velocity goes on in a straight line. With its
/// mirror image, the outer layer of B would be compressed at half the rate of the gas.
void add_outflow_compression(const Stage& stage, const EdgeField& u, double sign, EdgeField& E);

/// Adds the current on the side, between the field inside and the field outside.
void add_outflow_current(const Stage& stage, const EdgeField& u, const EdgeField& E, EdgeField& J);

}  // namespace fvfeec
