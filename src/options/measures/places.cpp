#include "options/measures/places.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/text.hpp"

namespace fvfeec {
namespace {

/// A place that misses a side only by the rounding of its digits is on it.
double within_box(const GivenOption& option, int axis, double place, const GridSpec& grid) {
  const double low = grid.lower[axis];
  const double high = grid.upper[axis];
  const double rounding = 1e-14 * std::max(std::abs(low), std::abs(high));
  if (place < low - rounding || place > high + rounding) {
    option.refuse(fmt::format("{0} = {1} is outside the box, whose {0} runs from {2} to {3}",
                              kAxisNames[axis], place, low, high));
  }
  return std::clamp(place, low, high);
}

}  // namespace

Real3 read_point(const GivenOption& option, const std::vector<double>& numbers, const GridSpec& grid) {
  const auto count = static_cast<int>(numbers.size());
  const bool skips_axes = count < grid.dimension();
  if (count > 3 || (skips_axes && count != grid.active_axes())) {
    option.refuse(fmt::format(
        "has {} coordinate{}; give X,Y,Z, of which those along an axis with one cell may be left out", count,
        count > 1 ? "s" : ""));
  }
  Real3 point = grid.lower;
  auto number = numbers.begin();
  for (int axis = 0; axis < 3 && number != numbers.end(); ++axis) {
    if (!skips_axes || grid.active(axis)) point[axis] = within_box(option, axis, *number++, grid);
  }
  return point;
}

Slice read_slice(const std::string& name, const GivenOption& option, FormulaBook& book,
                 const GridSpec& grid) {
  const std::string value = text::plain(option.value);
  const std::size_t letter = kAxisNames.find(text::lower(value.substr(0, 1)));
  const std::size_t number = value.find_first_not_of(" \t=:,", 1);
  if (letter == std::string_view::npos || number == std::string::npos || number == 1) {
    option.refuse(
        fmt::format("\"{}\" is not an axis and a place on it, such as z=0.5", text::excerpt(value)));
  }
  if (value.find('=', number) != std::string::npos)
    option.refuse("a slice cuts one axis, as in z=0.5; for another cut, give another name");
  const auto axis = static_cast<int>(letter);
  if (grid.active(axis) && grid.active_axes() == 1)
    option.refuse("a cut of a line is a point; use -probe_NAME for that");
  return {name, axis, within_box(option, axis, book.constant(option, value.substr(number)), grid)};
}

}  // namespace fvfeec
