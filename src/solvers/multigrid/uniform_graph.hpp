#pragma once

#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// The graph of 1 - spread Laplacian, with the stagger and the mirror signs of one component of `matrix`, and
/// rows scaled by their share of a cell.
void write_uniform_graph(const DiffusionOperator& matrix, int component, double spread, NodeField& mass,
                         EdgeField& weight);

}  // namespace fvfeec
