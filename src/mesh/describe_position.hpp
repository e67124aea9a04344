#pragma once

#include <string>

#include "mesh/grid_spec.hpp"

namespace fvfeec {

/// As in "x = 0.5, y = 0", with the axes that have more than one cell.
std::string describe_position(const GridSpec& spec, const Real3& position);

}  // namespace fvfeec
