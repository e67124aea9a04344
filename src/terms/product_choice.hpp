#pragma once

#include "terms/survey.hpp"

// The compact cross product is the more accurate, but has two faults, each of which another one lacks. These tell
// when they matter. Both are collective.
namespace fvfeec {

/// It has a force along B, of second order in the spacing, that gas at low beta cannot balance.
bool has_aligned_force(const State& state, const Survey& seen);

/// Its force across a straight field is not quite a gradient. Where the gas's pressure holds that of the field,
/// interchanges at the scale of the grid then grow, at about the speed of the waves over the width of the layer.
bool has_false_interchange(double gamma, const State& state, const Survey& seen, double dt);

}  // namespace fvfeec
