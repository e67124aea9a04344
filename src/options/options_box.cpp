// The options that describe the box and its sides.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "formula/limits.hpp"
#include "formula/text.hpp"
#include "options/geometry/angles.hpp"
#include "options/option_table.hpp"
#include "sides/kinds.hpp"

namespace fvfeec {
namespace {

std::vector<std::string> split_cells(GivenOption option) {
  if (option.value.find("\u00b2") != std::string::npos || option.value.find("\u00b3") != std::string::npos) {
    option.refuse("write the cells along each axis, as in 64,64");
  }
  // In 64x64 and with a multiplication sign, but not in 64*64, the factors are axes.
  const std::string plain = text::plain(option.value);
  if (plain.find_first_not_of("0123456789.eExX* ") == std::string::npos && plain.find_first_of("eExX") != 0 &&
      option.value.find('*') == std::string::npos) {
    option.value = plain;
    std::ranges::replace_if(
        option.value, [](char c) { return c == 'x' || c == 'X' || c == '*'; }, ',');
  }
  return split_numbers(option);
}

void store_cells(const GivenOption& option, const std::vector<double>& counts, Config& config) {
  if (counts.size() > 3) option.refuse(fmt::format("takes 1, 2 or 3 numbers, but has {}", counts.size()));
  Index3& cells = config.grid.cells;
  cells = {1, 1, 1};
  std::ranges::transform(counts, cells.begin(), [](double count) { return static_cast<int>(count); });
}

/// An angle with one cell stands for the whole circle or sphere.
void open_whole_angles(GridSpec& grid) {
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.is_angle(axis) && !grid.active(axis)) grid.upper[axis] = whole_angle(grid, axis);
  }
}

/// Takes pi to five or six digits for pi, at a pole and around a circle.
void snap_angle(GridSpec& grid, int axis) {
  const double whole = whole_angle(grid, axis);
  const double end = (axis == grid.azimuth() ? grid.lower[axis] : 0) + whole;
  if (std::abs(grid.upper[axis] - end) < 3e-6 * whole) grid.upper[axis] = end;
}

void store_domain(const GivenOption& option, const std::vector<double>& ends, Config& config) {
  if (ends.size() % 2 != 0 || ends.size() > 6) {
    option.refuse(fmt::format("takes 2, 4 or 6 numbers, but has {}", ends.size()));
  }
  GridSpec& grid = config.grid;
  for (int axis = 0; axis < 3; ++axis) {
    if (grid.is_angle(axis) && !grid.active(axis)) continue;
    if (const int first = 2 * axis; first < std::ssize(ends)) {
      grid.lower[axis] = ends[first];
      grid.upper[axis] = ends[first + 1];
      if (grid.is_angle(axis)) snap_angle(grid, axis);
    } else if (grid.cells[axis] > 1) {
      config.warnings.push_back(
          fmt::format("{}: gives no range for {}, which runs from 0 to 1", option.label(), kAxisNames[axis]));
    }
    if (grid.upper[axis] <= grid.lower[axis]) {
      option.refuse(fmt::format("{0}1 = {1} must be above {0}0 = {2}", kAxisNames[axis], grid.upper[axis],
                                grid.lower[axis]));
    }
  }
}

std::vector<std::string> split_kinds(const GivenOption& option) {
  std::vector<std::string> words = text::split(text::plain(option.value), ", ");
  if (words.empty() || words.size() > 2)
    option.refuse(fmt::format("takes 1 or 2 kinds, but has {}", words.size()));
  return words;
}

std::vector<std::string> kind_names() {
  std::vector<std::string> names;
  for (const SideKind& kind : side_kinds()) names.push_back(kind.name);
  return names;
}

void store_kinds(const GivenOption& option, const std::vector<int>& kinds, int axis, GridSpec& grid) {
  auto& [low, high] = grid.boundary[axis];
  low.kind = static_cast<BoundaryKind>(kinds.front());
  high.kind = static_cast<BoundaryKind>(kinds.back());
  if ((low.kind == BoundaryKind::periodic) != (high.kind == BoundaryKind::periodic)) {
    option.refuse("one side cannot be periodic without the other");
  }
}

}  // namespace

void OptionTable::declare_box() {
  GridSpec& grid = config_.grid;
  start_group("Grid and boundaries", Record::physics);
  add({.name = "grid",
       .argument = "NX[,NY[,NZ]]",
       .help = "Cells along each axis. Nothing varies along an axis with one cell.",
       .fallback = "required",
       .rule = NumberRule{.range = Range::integers(1, limits::kCellsPerAxis),
                          .split = split_cells,
                          .store = [&](const GivenOption& option,
                                       const auto& counts) { store_cells(option, counts, config_); }},
       .show = [&] {
         return Lines{{"grid", fmt::format("{}", fmt::join(grid.cells.begin(),
                                                           grid.cells.begin() + grid.dimension(), ","))}};
       }});
  choice(
      "coordinates", grid.coordinates, {kCoordinatesNames.begin(), kCoordinatesNames.end()},
      "x, y and z then mean R, phi and z, or r, theta and phi, in all options, formulas and files. Vectors "
      "have physical components.")
      .then([&grid] { open_whole_angles(grid); })
      .by_default("cartesian")
      .shown_if([&grid] { return grid.is_curved(); });
  add({.name = "domain",
       .argument = "x0,x1[,y0,y1[,z0,z1]]",
       .help = "The ends of the box. An angle with one cell ignores them, and stands for the whole circle or "
               "sphere.",
       .rule = NumberRule{.split = split_numbers,
                          .store = [&](const GivenOption& option,
                                       const auto& ends) { store_domain(option, ends, config_); }},
       .show = [&] {
         const auto& [x0, y0, z0] = grid.lower;
         const auto& [x1, y1, z1] = grid.upper;
         return Lines{{"domain", write_numbers({x0, x1, y0, y1, z0, z1})}};
       }});
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = fmt::format("bc_{}", kAxisNames[axis]);
    add({.name = name,
         .argument = "KIND[,KIND]",
         .help = axis > 0 ? fmt::format("The same along {}.", kAxisNames[axis])
                          : "The low and high side along x: periodic, outflow (open to gas and waves), fixed "
                            "(at a given state), wall (no viscous stress), noslip, or axis (at radius 0 or a "
                            "pole). Both walls conduct perfectly, unless -wall_field_SIDE says otherwise.",
         .syntax = Syntax::text,
         .rule = ChoiceRule{.words = kind_names(),
                            .split = split_kinds,
                            .store = [&grid, axis](
                                         const GivenOption& option,
                                         const auto& kinds) { store_kinds(option, kinds, axis, grid); }},
         .show = [&sides = grid.boundary[axis], name] {
           const std::string& low = side_kinds()[static_cast<int>(sides[0].kind)].name;
           const std::string& high = side_kinds()[static_cast<int>(sides[1].kind)].name;
           return Lines{{name, low == high ? low : low + "," + high}};
         }});
  }
}

}  // namespace fvfeec
