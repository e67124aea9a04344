#pragma once

#include "options/option_table.hpp"

namespace fvfeec {

/// Refuses options that are each in range but do not go together, and warns of doubtful ones.
void check_consistency(const OptionTable& table, const GivenOptions& given, Config& config);

/// Refuses a grid that the ranks cannot share, or that PETSc's indices or the memory cannot hold. Collective.
void check_resources(const Config& config, const GivenOption& grid, const Communicator& comm);

}  // namespace fvfeec
