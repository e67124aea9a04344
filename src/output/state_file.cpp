#include "output/state_file.hpp"

#include <algorithm>
#include <limits>

namespace fvfeec {
namespace {

/// What format 2 adds to a grid.
void read_mapping(const Hdf5Reader& file, GridSpec& spec) {
  const auto* name = std::ranges::find(kCoordinatesNames, file.text("coordinates"));
  const std::vector<double> stretched = file.numbers("stretched");
  if (name == kCoordinatesNames.end() || stretched.size() != 3) throw FileError("it describes no grid");
  spec.coordinates = static_cast<Coordinates>(name - kCoordinatesNames.begin());
  for (int axis = 0; axis < 3; ++axis) {
    if (stretched[axis] == 0) continue;
    spec.nodes[axis] = file.read(std::string(1, kAxisNames[axis]));
    if (std::ssize(spec.nodes[axis]) != spec.count(axis)) throw FileError("it describes no grid");
    if (spec.periodic(axis)) spec.nodes[axis].push_back(spec.upper[axis]);
  }
}

}  // namespace

Shape stored_shape(const GridSpec& spec, Stagger stagger) {
  return {spec.count(2, stagger), spec.count(1, stagger), spec.count(0, stagger)};
}

Block stored_block(const Grid& grid, Stagger stagger) {
  const Box box = grid.owned(stagger);
  return {{grid.start(2), grid.start(1), grid.start(0)}, {box.extent(2), box.extent(1), box.extent(0)}};
}

Box local_box(const Grid& grid, const Block& piece) {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    box.lo[axis] = static_cast<int>(piece.start[2 - axis]) - grid.start(axis);
    box.hi[axis] = box.lo[axis] + static_cast<int>(piece.count[2 - axis]);
  }
  return box;
}

std::int64_t stored_values(const GridSpec& spec) {
  return std::int64_t{spec.count(0)} * spec.count(1) * spec.count(2);
}

void write_common_attributes(Hdf5Writer& file, const GridSpec& spec, const Gas& gas, const Clock& clock) {
  std::vector<double> domain;
  std::vector<double> periodic;
  std::vector<double> stretched;
  for (int axis = 0; axis < 3; ++axis) {
    domain.insert(domain.end(), {spec.lower[axis], spec.upper[axis]});
    periodic.push_back(spec.periodic(axis) ? 1 : 0);
    stretched.push_back(spec.is_stretched(axis) ? 1 : 0);
  }
  file.attribute("format_version", spec.is_mapped() ? kFormatVersion : 1);
  file.attribute("time", clock.time);
  file.attribute("step", clock.step);
  file.attribute("cells", std::vector<double>(spec.cells.begin(), spec.cells.end()));
  file.attribute("domain", domain);
  file.attribute("periodic", periodic);
  file.attribute("gamma", gas.gamma);
  file.attribute("cv", gas.cv);
  if (gas.isothermal) file.attribute("isothermal", std::int64_t{1});
  if (!spec.is_mapped()) return;
  file.attribute("coordinates", std::string(kCoordinatesNames[static_cast<int>(spec.coordinates)]));
  file.attribute("stretched", stretched);
}

NodeLines node_lines(const GridSpec& spec) {
  NodeLines lines;
  for (int axis = 0; axis < 3; ++axis) {
    for (int node = 0; node < spec.count(axis); ++node) lines[axis].push_back(spec.coordinate(axis, node));
  }
  return lines;
}

std::int64_t coordinate_bytes(const GridSpec& spec) {
  return 8 * (std::int64_t{spec.count(0)} + spec.count(1) + spec.count(2));
}

void write_coordinates(Hdf5Writer& file, const NodeLines& lines, const Communicator& comm) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double>& line = lines[axis];
    file.dataset(std::string(1, kAxisNames[axis]), {std::ssize(line)},
                 {{0}, {comm.is_root() ? std::ssize(line) : 0}}, [&](const Block& piece, double* values) {
                   std::copy_n(line.begin() + piece.start[0], piece.count[0], values);
                 });
  }
}

GridSpec read_grid(const Hdf5Reader& file) {
  const std::vector<double> cells = file.numbers("cells");
  const std::vector<double> domain = file.numbers("domain");
  const std::vector<double> periodic = file.numbers("periodic");
  if (cells.size() != 3 || domain.size() != 6 || periodic.size() != 3)
    throw FileError("it describes no grid");
  GridSpec spec;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!(cells[axis] >= 1 && cells[axis] < std::numeric_limits<int>::max())) {
      throw FileError("it describes no grid");
    }
    spec.cells[axis] = static_cast<int>(cells[axis]);
    spec.lower[axis] = domain[2 * axis];
    spec.upper[axis] = domain[2 * axis + 1];
    if (periodic[axis] == 0) spec.boundary[axis].fill({.kind = BoundaryKind::outflow});
  }
  if (file.integer("format_version") > 1) read_mapping(file, spec);
  return spec;
}

void write_field(Hdf5Writer& file, const std::string& name, const Array& array) {
  const Grid& grid = array.grid();
  file.dataset(name, stored_shape(grid.spec(), array.stagger()), stored_block(array),
               [&](const Block& piece, double* values) {
                 for_each_index(local_box(grid, piece), [&](const Index3& at) { *values++ = array[at]; });
               });
}

}  // namespace fvfeec
