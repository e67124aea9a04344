#include "initial/initial_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "formula/sampler.hpp"
#include "formula/text.hpp"
#include "initial/axis_values.hpp"
#include "initial/interpolation.hpp"
#include "initial/projection.hpp"
#include "io/hdf5_reader.hpp"
#include "options/file_survey.hpp"

namespace fvfeec {
namespace {

/// A file that the solver did not write describes no grid, and is taken to be in the run's coordinates.
void refuse_other_coordinates(const GivenOption& file, const Hdf5Reader& reader, const GridSpec& spec) {
  if (!reader.has_attribute("coordinates") && !reader.has_attribute("cells")) return;
  const std::string stored = reader.has_attribute("coordinates") ? reader.text("coordinates") : "cartesian";
  const std::string_view wanted = kCoordinatesNames[static_cast<int>(spec.coordinates)];
  if (stored != wanted)
    file.refuse(fmt::format("{} is {}, and -coordinates is {}", file.value, text::excerpt(stored), wanted));
}

/// Whether a gap may be the cell that follows the last node and closes a period.
bool is_closing_cell(double gap, const std::vector<double>& nodes, const Hdf5Reader& reader, int axis) {
  if (reader.has_attribute("stretched") && reader.has_attribute("domain")) {
    const std::vector<double> domain = reader.numbers("domain");
    if (domain.size() == 6) return std::abs(domain[side_number(axis, 1)] - nodes.back() - gap) < 1e-2 * gap;
  }
  const double mean = (nodes.back() - nodes.front()) / static_cast<double>(nodes.size() - 1);
  const double first = nodes[1] - nodes[0];
  const double last = nodes.back() - nodes[nodes.size() - 2];
  const bool is_even = std::ranges::adjacent_find(nodes, [&](double one, double next) {
                         return std::abs(next - one - mean) > 1e-2 * mean;
                       }) == nodes.end();
  if (is_even) return std::abs(gap - last) < 1e-2 * last;
  return 0.5 * std::min(first, last) < gap && gap < 2 * std::max(first, last);
}

SourceAxis read_axis(const GivenOption& file, const Hdf5Reader& reader, const GridSpec& spec, int axis) {
  const char name = kAxisNames[axis];
  SourceAxis source{reader.read(std::string(1, name))};
  const std::vector<double>& nodes = source.nodes;
  if (nodes.size() == 1) return source;
  if (std::ranges::adjacent_find(nodes, std::not_fn(std::less())) != nodes.end()) {
    file.refuse(fmt::format("/{} in {} does not increase", name, file.value));
  }
  if (!spec.active(axis))
    file.refuse(fmt::format("{} varies along {}, where -grid has one cell", file.value, name));
  const double first_cell = nodes[1] - nodes[0];
  const double last_cell = nodes.back() - nodes[nodes.size() - 2];
  // The nodes of either grid may have been shifted to the centres of its cells.
  const double slack = 0.51 * std::max(first_cell, spec.coordinate(axis, 1) - spec.lower[axis]);
  const double length = spec.upper[axis] - spec.lower[axis];
  const double gap = length - (nodes.back() - nodes.front());
  const bool closed = std::abs(gap) < 1e-2 * last_cell;
  const bool open =
      spec.periodic(axis) ? is_closing_cell(gap, nodes, reader, axis) : std::abs(gap - last_cell) < last_cell;
  if (!(std::abs(nodes.front() - spec.lower[axis]) < slack && (closed || open))) {
    file.refuse(fmt::format(
        "the nodes of {} run from {} = {:g} to {:g}, which does not match -domain, from {:g} to {:g}",
        file.value, name, nodes.front(), nodes.back(), spec.lower[axis], spec.upper[axis]));
  }
  if (spec.periodic(axis)) source.period = length;
  // Both ends of a periodic axis are one point.
  if (spec.periodic(axis) && closed) source.nodes.pop_back();
  return source;
}

/// `component` is negative for a scalar.
void read_field(const GivenOption& file, const Hdf5Reader& reader, const std::array<SourceAxis, 3>& axes,
                const std::string& name, int component, Array& values) {
  interpolate(axes, values, [&](const Box& block) {
    Shape start{block.lo[2], block.lo[1], block.lo[0]};
    Shape count{block.extent(2), block.extent(1), block.extent(0)};
    if (component >= 0) {
      start.push_back(component);
      count.push_back(1);
    }
    std::vector<double> numbers = reader.read(name, start, count);
    auto number = numbers.begin();
    for_each_index(block, [&](const Index3& at) {
      if (std::isfinite(*number++)) return;
      const Real3 position{axes[0].nodes[at[0]], axes[1].nodes[at[1]], axes[2].nodes[at[2]]};
      file.refuse(fmt::format("/{} in {} is not finite at {}", name, file.value,
                              describe_position(values.grid().spec(), position)));
    });
    return numbers;
  });
}

}  // namespace

void read_initial_file(const GivenOption& file, Primitive& state, std::vector<std::string>& warnings) {
  const Grid& grid = state.rho.grid();
  bool has_field = false;
  grid.comm().together([&] {
    with_initial_file(file, [&](const Hdf5Reader& reader) {
      refuse_other_coordinates(file, reader, grid.spec());
      std::array<SourceAxis, 3> axes;
      for (int axis = 0; axis < 3; ++axis) axes[axis] = read_axis(file, reader, grid.spec(), axis);
      const auto read = [&](const std::string& name, int component, Array& values) {
        if (reader.has(name)) read_field(file, reader, axes, name, component, values);
      };
      read("rho", -1, state.rho);
      read("p", -1, state.p);
      for (int axis = 0; axis < 3; ++axis) read("u", axis, state.u[axis]);
      for (int axis = 0; axis < 3; ++axis) read("B", axis, state.B[axis]);
      for (std::size_t n = 0; n < state.scalars.size(); ++n)
        read(state.scalar_names[n], -1, state.scalars[n]);
      has_field = reader.has("B");
    });
  });
  if (!has_field) return;
  for (int axis = 0; axis < 3; ++axis) clear_on_axes(state.B[axis]);
  if (const double change = remove_divergence(state.B); change > 0.05) {
    warnings.push_back(fmt::format(
        "{}: B had a divergence on this grid, and taking it out changed B by {:.2g}% in the mean square",
        file.label(), 100 * change));
  }
}

}  // namespace fvfeec
