#pragma once

#include "formula/formula.hpp"
#include "mesh/field.hpp"

// The part of a vector on edges that circles an axis, and the part of one on faces that crosses it, have no
// direction there, and so must vanish.
namespace fvfeec {

/// Whether the grid has an axis on which the component with this stagger vanishes.
bool vanishes_on_an_axis(const GridSpec& spec, Stagger stagger);

/// Fills a box as Sampler does, with exact zeros on such an axis. A formula may be 0/0 there. Throws an
/// InputError if it does not tend to zero. Collective.
void sample_vanishing_on_axes(const Formula& formula, double time, Array& values, const Box& box);

/// On the own points.
void clear_on_axes(Array& values);

}  // namespace fvfeec
