#pragma once

#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// `DiffusionOperator::write_graph` for a scalar on a mapped grid, with its rows multiplied by their volumes.
void write_mapped_graph(const DiffusionOperator& matrix, NodeField& mass, EdgeField& weight);

/// How many times as long as it is wide a cell can be, over what a typical cell is. A point smoother fails
/// where that is large.
double largest_distortion(const GridSpec& spec);

}  // namespace fvfeec
