// The options that place the nodes along an axis.

#include <fmt/format.h>

#include <cmath>

#include "formula/text.hpp"
#include "options/option_table.hpp"

namespace fvfeec {
namespace {

/// At each node.
std::vector<double> increasing_values(const Formula& stretching, int cells) {
  const GivenOption& option = stretching.option();
  const auto fraction = [&](int node) { return static_cast<double>(node) / cells; };
  std::vector<double> values;
  for (int node = 0; node <= cells; ++node) {
    const double value = stretching({.fraction = fraction(node)}).number;
    if (!std::isfinite(value))
      option.refuse(
          fmt::format("\"{}\" is not finite at s = {:g}", text::excerpt(option.value), fraction(node)));
    if (node > 0 && value <= values.back()) {
      option.refuse(fmt::format("must increase with s, but goes from {:g} at s = {:g} to {:g} at s = {:g}",
                                values.back(), fraction(node - 1), value, fraction(node)));
    }
    values.push_back(value);
  }
  return values;
}

/// Empty if they are evenly spaced.
std::vector<double> place_nodes(const Formula& stretching, const GridSpec& grid, int axis) {
  const int cells = grid.cells[axis];
  const std::vector<double> values = increasing_values(stretching, cells);
  std::vector<double> nodes;
  bool is_uniform = true;
  for (int node = 0; node < cells; ++node) {
    // In halves, which cannot overflow.
    const double part = (values[node] / 2 - values.front() / 2) / (values.back() / 2 - values.front() / 2);
    is_uniform = is_uniform && std::abs(part - static_cast<double>(node) / cells) < 1e-14;
    nodes.push_back(grid.lower[axis] + part * (grid.upper[axis] - grid.lower[axis]));
  }
  nodes.push_back(grid.upper[axis]);
  return is_uniform ? std::vector<double>() : nodes;
}

void read_stretching(const GivenOption& option, int axis, FormulaBook& book, Config& config) {
  const Formula stretching = book.compile_stretching(option);
  config.problem.stretching[axis] = stretching;
  config.grid.nodes[axis] = place_nodes(stretching, config.grid, axis);
  if (!config.grid.active(axis) && text::trim(stretching.option().value) != "s") {
    config.warnings.push_back(fmt::format("{}: has no effect, since -grid has one cell along {}",
                                          option.label(), kAxisNames[axis]));
  }
}

}  // namespace

void OptionTable::declare_stretching() {
  for (int axis = 0; axis < 3; ++axis) {
    Option& entry =
        formula(fmt::format("stretch_{}", kAxisNames[axis]), config_.problem.stretching[axis],
                axis > 0 ? fmt::format("The same along {}.", kAxisNames[axis])
                         : "An increasing formula f of s. Node i of N along x lies at the fraction "
                           "(f(i/N) - f(0))/(f(1) - f(0)) of the box.");
    // A restart compares the nodes themselves.
    entry.by_default("s").recorded(Record::setting).rule = [this, axis](const GivenOption& option) {
      read_stretching(option, axis, book_, config_);
    };
  }
}

}  // namespace fvfeec
