#pragma once

#include "state/stage.hpp"

// What lets the magnetic part of a wave leave through an `outflow` side, in the Alfvenic term.
namespace fvfeec {

/// 0 while an Alfven wave crosses less than a quarter of a cell in the stage, and 1 from half a cell. The
/// relations of leaving waves are not in the symmetric operator, so they are stable only below that.
double outflow_stiffness(const Stage& stage, const Side& side);

/// Adds `sign` times what E gains on the side when the normal velocity goes on in a straight line. With its
/// mirror image, the outer layer of B would be compressed at half the rate of the gas.
void add_outflow_compression(const Stage& stage, const Side& side, const EdgeField& u, double sign,
                             EdgeField& E);

/// Adds the current on the side, between the field inside and the field outside.
void add_outflow_current(const Stage& stage, const Side& side, const EdgeField& u, const EdgeField& E,
                         EdgeField& J);

}  // namespace fvfeec
