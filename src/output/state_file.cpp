#include "output/state_file.hpp"

#include <limits>

namespace fvfeec {

Shape stored_shape(const GridSpec& spec, Stagger stagger) {
  return {spec.count(2, stagger), spec.count(1, stagger), spec.count(0, stagger)};
}

Block stored_block(const Array& array) {
  const Grid& grid = array.grid();
  const Box box = array.owned();
  return {{grid.start(2), grid.start(1), grid.start(0)}, {box.extent(2), box.extent(1), box.extent(0)}};
}

std::int64_t stored_values(const GridSpec& spec) {
  return std::int64_t{spec.count(0)} * spec.count(1) * spec.count(2);
}

void write_common_attributes(Hdf5Writer& file, const GridSpec& spec, const Gas& gas, const Clock& clock) {
  std::vector<double> domain;
  std::vector<double> periodic;
  for (int axis = 0; axis < 3; ++axis) {
    domain.insert(domain.end(), {spec.lower[axis], spec.upper[axis]});
    periodic.push_back(spec.periodic(axis) ? 1 : 0);
  }
  file.attribute("format_version", kFormatVersion);
  file.attribute("time", clock.time);
  file.attribute("step", clock.step);
  file.attribute("cells", std::vector<double>(spec.cells.begin(), spec.cells.end()));
  file.attribute("domain", domain);
  file.attribute("periodic", periodic);
  file.attribute("gamma", gas.gamma);
  file.attribute("cv", gas.cv);
  if (gas.isothermal) file.attribute("isothermal", std::int64_t{1});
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
  return spec;
}

void write_points(Hdf5Writer& file, const std::string& name, Shape shape, Block mine,
                  const std::vector<const Array*>& components, const PackPoints& pack_points,
                  bool single_precision) {
  const Grid& grid = components.front()->grid();
  const bool is_vector = components.size() > 1;
  if (is_vector) {
    shape.push_back(std::ssize(components));
    mine.start.push_back(0);
    mine.count.push_back(std::ssize(components));
  }
  const auto pack = [&](const Block& piece, double* values) {
    Box box;
    for (int axis = 0; axis < 3; ++axis) {
      box.lo[axis] = static_cast<int>(piece.start[2 - axis]) - grid.start(axis);
      box.hi[axis] = box.lo[axis] + static_cast<int>(piece.count[2 - axis]);
    }
    const auto wanted =
        is_vector ? std::span(components).subspan(piece.start[3], piece.count[3]) : components;
    pack_points(box, wanted, values);
  };
  file.dataset(name, shape, mine, pack, single_precision);
}

void write_field(Hdf5Writer& file, const std::string& name, const std::vector<const Array*>& components,
                 bool single_precision) {
  const Array& first = *components.front();
  const auto pack = [](const Box& points, std::span<const Array* const> wanted, double* values) {
    for_each_index(points, [&](const Index3& at) {
      for (const Array* component : wanted) *values++ = (*component)[at];
    });
  };
  write_points(file, name, stored_shape(first.grid().spec(), first.stagger()), stored_block(first),
               components, pack, single_precision);
}

}  // namespace fvfeec
