#include "mesh/describe_position.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

namespace fvfeec {

std::string describe_position(const GridSpec& spec, const Real3& position) {
  std::vector<std::string> parts;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis) || (axis == 0 && spec.active_axes() == 0)) {
      parts.push_back(fmt::format("{} = {:g}", kAxisNames[axis], position[axis]));
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace fvfeec
