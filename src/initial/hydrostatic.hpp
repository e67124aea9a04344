#pragma once

#include <string>
#include <vector>

#include "mesh/field.hpp"
#include "options/config.hpp"

namespace fvfeec {

/// Replaces p so that its difference along each edge carries the weight there, mean(rho) g h. Each column
/// keeps its pressure at the top, where an error of the quadrature cannot make it negative. The bits do not
/// depend on the ranks. Given a `ratio` p/rho, it replaces rho too, so as to keep that. Collective.
void balance_gravity(const Problem& problem, NodeField* ratio, NodeField& rho, NodeField& p,
                     std::vector<std::string>& warnings);

}  // namespace fvfeec
