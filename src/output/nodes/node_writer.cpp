#include "output/nodes/node_writer.hpp"

#include <algorithm>
#include <utility>

#include "diagnostics/node_values.hpp"
#include "options/geometry/angles.hpp"
#include "options/variables.hpp"
#include "output/nodes/cartesian.hpp"

namespace fvfeec {
namespace {

GridSpec flattened(GridSpec spec, const std::optional<Slice>& slice) {
  if (!slice) return spec;
  spec.cells[slice->axis] = 1;
  spec.lower[slice->axis] = spec.upper[slice->axis] = slice->position;
  spec.boundary[slice->axis] = {};
  spec.nodes[slice->axis].clear();
  return spec;
}

}  // namespace

NodeWriter::NodeWriter(const Grid& grid, std::optional<Slice> slice, bool single_precision)
    : grid_(grid),
      slice_(std::move(slice)),
      single_precision_(single_precision),
      stored_(flattened(grid.spec(), slice_)),
      is_closed_(closes_circle(stored_)),
      lines_(node_lines(grid.spec())) {
  if (!slice_) return;
  const int axis = slice_->axis;
  if (grid.spec().active(axis) || !grid.spec().is_angle(axis)) lines_[axis] = {slice_->position};
  const Between place = locate(grid.spec(), axis, slice_->position);
  below_ = place.node - grid.start(axis);
  fraction_ = place.fraction;
}

std::int64_t NodeWriter::bytes(std::int64_t field_bytes_per_node) const {
  const std::int64_t nodes = stored_values(stored_);
  const std::int64_t plain = field_bytes_per_node * nodes + coordinate_bytes(stored_);
  if (!stored_.is_curved()) return plain;
  const std::int64_t drawn = nodes + (is_closed_ ? nodes / stored_.count(stored_.azimuth()) : 0);
  constexpr std::int64_t kPointBytes = 24;
  return plain + (field_bytes_per_node + kPointBytes) * drawn;
}

Real3 NodeWriter::position(const Index3& at) const {
  Real3 place{};
  for (int axis = 0; axis < 3; ++axis)
    place[axis] = lines_[axis][(grid_.start(axis) + at[axis]) % lines_[axis].size()];
  return place;
}

Real3 NodeWriter::values_at(std::span<const Array* const> components, const Index3& at) const {
  Real3 values{};
  for (std::size_t n = 0; n < components.size(); ++n) {
    const Array& array = *components[n];
    values[n] = array[at];
    if (slice_ && fraction_ > 0) values[n] += fraction_ * (array[moved(at, slice_->axis, 1)] - array[at]);
  }
  return values;
}

// A rank finds the nodes above a slice, and those that close a circle, among its ghosts.
template <class Values>
void NodeWriter::write_dataset(Hdf5Writer& file, const std::string& name, Layout layout, int count,
                               bool single_precision, const Values& values) const {
  Shape shape = stored_shape(stored_, kNode);
  Block mine = stored_block(grid_, kNode);
  if (const int phi = 2 - stored_.azimuth(); layout == Layout::drawn && is_closed_) {
    if (mine.start[phi] + mine.count[phi] == shape[phi]) ++mine.count[phi];
    ++shape[phi];
  }
  if (slice_) {
    mine.start[2 - slice_->axis] = 0;
    mine.count[2 - slice_->axis] = 1;
    if (below_ < 0 || below_ >= grid_.box().extent(slice_->axis)) mine = {Shape(3, 0), Shape(3, 0)};
  }
  if (count > 1) {
    shape.push_back(count);
    mine.start.push_back(0);
    mine.count.push_back(count);
  }
  const auto pack = [&](const Block& piece, double* packed) {
    const Box points = local_box(grid_, piece);
    const std::int64_t first = count > 1 ? piece.start[3] : 0;
    const std::int64_t wanted = count > 1 ? piece.count[3] : 1;
    for_each_index(slice_ ? points.plane(slice_->axis, below_) : points, [&](const Index3& at) {
      const Real3 here = values(at);
      for (std::int64_t n = first; n < first + wanted; ++n) *packed++ = here[n];
    });
  };
  file.dataset(name, shape, mine, pack, single_precision);
}

void NodeWriter::write_places(Hdf5Writer& file) const {
  write_coordinates(file, lines_, grid_.comm());
  if (!stored_.is_curved()) return;
  write_dataset(file, kDrawnPoints, Layout::drawn, 3, /*single_precision=*/false,
                [&](const Index3& at) { return cartesian_point(stored_.coordinates, position(at)); });
}

void NodeWriter::write(Hdf5Writer& file, const std::string& name,
                       const std::vector<const Array*>& components) const {
  const auto count = static_cast<int>(components.size());
  const auto as_stored = [&](const Index3& at) { return values_at(components, at); };
  write_dataset(file, name, Layout::stored, count, single_precision_, as_stored);
  // At phi = 0, a cylinder's components are the Cartesian ones.
  const bool is_upright = stored_.coordinates == Coordinates::cylindrical && lines_[1] == std::vector{0.0};
  if (count > 1 && stored_.is_curved() && !is_upright) {
    write_dataset(file, drawn_name(name), Layout::drawn, count, single_precision_, [&](const Index3& at) {
      return cartesian_vector(stored_.coordinates, position(at), as_stored(at));
    });
  } else if (is_closed_) {
    write_dataset(file, drawn_name(name), Layout::drawn, count, single_precision_, as_stored);
  }
}

}  // namespace fvfeec
