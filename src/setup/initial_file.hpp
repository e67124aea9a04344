#pragma once

#include <string>
#include <vector>

#include "setup/option_table.hpp"
#include "terms/state.hpp"

namespace fvfeec {

/// Notes which fields and scalars the file of -initial_file holds, and makes its path absolute. Collective.
void survey_initial_file(GivenOptions& given, Config& config, const Communicator& comm);

/// Replaces the fields that the file holds by their interpolation to the grid, and takes the divergence out
/// of B. Each rank reads only the part around its own points. Collective.
void read_initial_file(const GivenOption& file, Primitive& state, std::vector<std::string>& warnings);

}  // namespace fvfeec
