#pragma once

#include "options/option_table.hpp"

namespace fvfeec {

/// Refuses a stretched or curved grid that cannot be, and what cannot run on one.
void check_geometry(const GivenOptions& given, const Config& config);

}  // namespace fvfeec
