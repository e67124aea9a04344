#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "io/hdf5_writer.hpp"
#include "mesh/field.hpp"
#include "physics/gas.hpp"
#include "time/clock.hpp"

// What snapshots and checkpoints have in common.
namespace fvfeec {

constexpr std::int64_t kFormatVersion = 1;

/// The shape of a stored array, [z][y][x], and this rank's part of it.
Shape stored_shape(const GridSpec& spec, Stagger stagger);
Block stored_block(const Array& array);
/// An upper bound on the size of a stored array, whatever its stagger.
std::int64_t stored_values(const GridSpec& spec);

void write_common_attributes(Hdf5Writer& file, const GridSpec& spec, const Gas& gas, const Clock& clock);

/// The grid that those attributes describe. Sides that are not periodic come back as `outflow`.
GridSpec read_grid(const Hdf5Reader& file);

/// Puts the values of these components at the points of a box of local indices, the component fastest.
using PackPoints =
    std::function<void(const Box& points, std::span<const Array* const> components, double* values)>;
/// Writes this rank's block of a dataset over the points. Several components add a last index to both.
void write_points(Hdf5Writer& file, const std::string& name, Shape shape, Block mine,
                  const std::vector<const Array*>& components, const PackPoints& pack_points,
                  bool single_precision);

/// Writes one array, or three of one stagger with the component as a last index.
void write_field(Hdf5Writer& file, const std::string& name, const std::vector<const Array*>& components,
                 bool single_precision = false);

}  // namespace fvfeec
