#pragma once

#include <string>
#include <vector>

#include "formula/given_option.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Replaces the fields that the file holds by their interpolation to the grid, and takes the divergence out
/// of B. Each rank reads only the part around its own points. Collective.
void read_initial_file(const GivenOption& file, Primitive& state, std::vector<std::string>& warnings);

}  // namespace fvfeec
