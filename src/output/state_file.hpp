#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/hdf5_writer.hpp"
#include "mesh/field.hpp"
#include "physics/gas.hpp"
#include "time/clock.hpp"

// What snapshots and checkpoints have in common.
namespace fvfeec {

/// The latest. Files of uniform Cartesian grids have format 1, which every release reads.
constexpr std::int64_t kFormatVersion = 2;

/// The shape of a stored array, [z][y][x], and this rank's part of it.
Shape stored_shape(const GridSpec& spec, Stagger stagger);
Block stored_block(const Grid& grid, Stagger stagger);
inline Block stored_block(const Array& array) { return stored_block(array.grid(), array.stagger()); }
/// The local indices of a part of that.
Box local_box(const Grid& grid, const Block& piece);
/// An upper bound on the size of a stored array, whatever its stagger.
std::int64_t stored_values(const GridSpec& spec);

void write_common_attributes(Hdf5Writer& file, const GridSpec& spec, const Gas& gas, const Clock& clock);

/// The places of the nodes along x, y and z.
using NodeLines = std::array<std::vector<double>, 3>;
NodeLines node_lines(const GridSpec& spec);
std::int64_t coordinate_bytes(const GridSpec& spec);
void write_coordinates(Hdf5Writer& file, const NodeLines& lines, const Communicator& comm);

/// The grid that the attributes and the coordinates describe. Sides that are not periodic come back as
/// `outflow`.
GridSpec read_grid(const Hdf5Reader& file);

void write_field(Hdf5Writer& file, const std::string& name, const Array& array);

}  // namespace fvfeec
