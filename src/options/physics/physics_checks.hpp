#pragma once

#include "options/option_table.hpp"

namespace fvfeec {

/// Refuses what the equation of state or the scheme cannot take.
void check_physics(const GivenOptions& given, Config& config);

}  // namespace fvfeec
