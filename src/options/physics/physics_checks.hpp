#pragma once

#include "options/option_table.hpp"

namespace fvfeec {

/// Refuses what the equation of state, the scheme or the stirring cannot take.
void check_physics(const GivenOptions& given, Config& config);

}  // namespace fvfeec
