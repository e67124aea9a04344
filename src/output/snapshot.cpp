#include "output/snapshot.hpp"

#include <algorithm>

#include "output/state_file.hpp"
#include "parallel/profile.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// The ranks along the box's edge through the origin write the coordinates of their own nodes.
void write_coordinates(Hdf5Writer& file, const Grid& grid, int axis) {
  const bool on_edge = grid.place()[(axis + 1) % 3] == 0 && grid.place()[(axis + 2) % 3] == 0;
  const Block mine{{grid.start(axis)}, {on_edge ? grid.box().extent(axis) : 0}};
  file.dataset(std::string(1, "xyz"[axis]), {grid.spec().count(axis)}, mine,
               [&](const Block& piece, double* values) {
                 for (int n = 0; n < piece.count[0]; ++n) {
                   values[n] = grid.spec().coordinate(axis, static_cast<int>(piece.start[0]) + n);
                 }
               });
}

}  // namespace

bool is_snapshot_field(const OutputPlan& plan, const std::string& name) {
  return plan.snapshot_fields.empty() || std::ranges::count(plan.snapshot_fields, name) > 0;
}

std::int64_t snapshot_bytes_per_node(const Config& config) {
  const auto chosen = [&](const std::string& name) { return is_snapshot_field(config.output, name); };
  const std::int64_t arrays = std::ranges::count_if(config.scalar_names, chosen) + int{chosen("rho")} +
                              int{chosen("p")} + 3L * (int{chosen("u")} + int{chosen("B")});
  return arrays * (config.output.single_precision ? 4 : 8);
}

void write_snapshot(const std::filesystem::path& path, const Config& config, const State& state,
                    const Clock& clock) {
  FVFEEC_PROFILE("Snapshot");
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  const bool single = config.output.single_precision;
  const auto chosen = [&](const std::string& name) { return is_snapshot_field(config.output, name); };
  const std::int64_t coordinates = std::int64_t{spec.count(0)} + spec.count(1) + spec.count(2);

  Hdf5Writer file(path, grid.comm(), snapshot_bytes_per_node(config) * stored_values(spec) + coordinates * 8);
  const auto write_vector = [&](const std::string& name, const NodeVectorField& field) {
    write_field(file, name, {&field.x, &field.y, &field.z}, single);
  };
  write_common_attributes(file, spec, config.gas, clock);
  for (int axis = 0; axis < 3; ++axis) write_coordinates(file, grid, axis);
  if (chosen("rho")) write_field(file, "rho", {&state.rho}, single);
  if (chosen("p")) write_field(file, "p", {&state.p}, single);
  if (chosen("u")) write_vector("u", node_velocity(state));
  if (chosen("B")) write_vector("B", node_magnetic_field(state));
  for (std::size_t index = 0; index < state.scalar_names.size(); ++index) {
    if (!chosen(state.scalar_names[index])) continue;
    const NodeField scalar = scalar_per_mass(state, index);
    write_field(file, state.scalar_names[index], {&scalar}, single);
  }
  file.commit();
}

}  // namespace fvfeec
