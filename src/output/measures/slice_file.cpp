#include "output/measures/slice_file.hpp"

#include <algorithm>

#include "diagnostics/node_values.hpp"
#include "mesh/halo.hpp"
#include "output/snapshot.hpp"
#include "output/state_file.hpp"
#include "parallel/profile.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// The grid of the plane: one cell of no width along the axis.
GridSpec flattened(GridSpec spec, const Slice& slice) {
  spec.cells[slice.axis] = 1;
  spec.lower[slice.axis] = spec.upper[slice.axis] = slice.position;
  spec.boundary[slice.axis] = {};
  return spec;
}

void write_coordinates(Hdf5Writer& file, const GridSpec& plane, const Communicator& comm) {
  for (int axis = 0; axis < 3; ++axis) {
    const Block mine{{0}, {comm.is_root() ? plane.count(axis) : 0}};
    file.dataset(std::string(1, kAxisNames[axis]), {plane.count(axis)}, mine,
                 [&](const Block& piece, double* values) {
                   for (int n = 0; n < piece.count[0]; ++n)
                     values[n] = plane.coordinate(axis, static_cast<int>(piece.start[0]) + n);
                 });
  }
}

/// The ranks that own the nodes below the plane write it, and find those above among their ghosts.
void write_cut(Hdf5Writer& file, const std::string& name, const std::vector<const Array*>& components,
               const Slice& slice, bool single_precision) {
  const Grid& grid = components.front()->grid();
  const Between place = locate(grid.spec(), slice.axis, slice.position);
  const int below = place.node - grid.start(slice.axis);
  const Shape shape = stored_shape(flattened(grid.spec(), slice), kNode);
  Block mine = stored_block(*components.front());
  mine.start[2 - slice.axis] = 0;
  mine.count[2 - slice.axis] = 1;
  if (below < 0 || below >= grid.box().extent(slice.axis)) mine = {Shape(3, 0), Shape(3, 0)};
  const auto interpolate = [&](const Array& array, const Index3& at) {
    if (place.fraction == 0) return array[at];
    return array[at] + place.fraction * (array[moved(at, slice.axis, 1)] - array[at]);
  };
  const auto pack = [&](const Box& points, std::span<const Array* const> wanted, double* values) {
    for_each_index(points.plane(slice.axis, below), [&](const Index3& at) {
      for (const Array* component : wanted) *values++ = interpolate(*component, at);
    });
  };
  write_points(file, name, shape, mine, components, pack, single_precision);
}

}  // namespace

void write_slice(const std::filesystem::path& path, const Slice& slice, const Config& config,
                 const State& state, const Clock& clock) {
  FVFEEC_PROFILE("Slice");
  const Grid& grid = state.grid();
  const GridSpec plane = flattened(grid.spec(), slice);
  const bool single = config.output.single_precision;
  const auto chosen = [&](const std::string& name) { return is_snapshot_field(config.output, name); };
  const std::int64_t coordinates = std::int64_t{plane.count(0)} + plane.count(1) + plane.count(2);

  Hdf5Writer file(path, grid.comm(),
                  snapshot_bytes_per_node(config) * stored_values(plane) + coordinates * 8);
  const auto write_vector = [&](const std::string& name, NodeVectorField field) {
    fill_ghosts(1, {field});
    write_cut(file, name, {&field.x, &field.y, &field.z}, slice, single);
  };
  write_common_attributes(file, plane, config.gas, clock);
  if (grid.spec().active(slice.axis)) file.attribute("cut_axis", std::int64_t{slice.axis});
  write_coordinates(file, plane, grid.comm());
  if (chosen("rho")) write_cut(file, "rho", {&state.rho}, slice, single);
  if (chosen("p")) write_cut(file, "p", {&state.p}, slice, single);
  if (chosen("u")) write_vector("u", node_velocity(state));
  if (chosen("B")) write_vector("B", node_magnetic_field(state));
  for (std::size_t index = 0; index < state.scalar_names.size(); ++index) {
    if (!chosen(state.scalar_names[index])) continue;
    NodeField scalar = scalar_per_mass(state, index);
    fill_ghosts(1, {scalar});
    write_cut(file, state.scalar_names[index], {&scalar}, slice, single);
  }
  file.commit();
}

}  // namespace fvfeec
