#pragma once

#include <array>
#include <functional>
#include <vector>

#include "mesh/field.hpp"

namespace fvfeec {

/// One axis of the grid that values come from.
struct SourceAxis {
  std::vector<double> nodes;  ///< increasing
  double period = 0;          ///< 0 if it does not wrap
};

/// Returns the values in a box of the source's global indices, x fastest.
using ReadBlock = std::function<std::vector<double>(const Box&)>;

/// Fills the own points by cubics along each axis in turn. A value stays between its two neighbours, so that
/// a shock does not ring and a density stays positive. A point on a source node takes its value exactly.
void interpolate(const std::array<SourceAxis, 3>& source, Array& values, const ReadBlock& read);

}  // namespace fvfeec
