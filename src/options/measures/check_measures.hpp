#pragma once

#include "options/option_table.hpp"

namespace fvfeec {

/// What needs all the measures at once: refuses columns of the same name, compiles the derived ones and puts
/// them in order, and warns of options that have nothing to act on.
void check_measures(const GivenOptions& given, FormulaBook& book, Config& config);

}  // namespace fvfeec
