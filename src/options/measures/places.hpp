#pragma once

#include <string>
#include <vector>

#include "options/measures/measures.hpp"

// Where probes and slices lie. Each function refuses a place outside the box.
namespace fvfeec {

/// From the coordinates as given, which may leave out axes with one cell.
Real3 read_point(const GivenOption& option, const std::vector<double>& numbers, const GridSpec& grid);

/// From a value such as z=0.5, with a colon, a comma or a space in place of the sign.
Slice read_slice(const std::string& name, const GivenOption& option, FormulaBook& book, const GridSpec& grid);

}  // namespace fvfeec
