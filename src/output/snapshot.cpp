#include "output/snapshot.hpp"

#include <algorithm>

#include "mesh/halo.hpp"
#include "output/nodes/node_writer.hpp"
#include "parallel/profile.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

void write_nodes(const std::filesystem::path& path, const std::optional<Slice>& slice, const Config& config,
                 const State& state, const Clock& clock) {
  const Grid& grid = state.grid();
  const NodeWriter nodes(grid, slice, config.output.single_precision);
  const auto chosen = [&](const std::string& name) { return is_snapshot_field(config.output, name); };

  Hdf5Writer file(path, grid.comm(), nodes.bytes(snapshot_bytes_per_node(config)));
  const auto write_vector = [&](const std::string& name, NodeVectorField field) {
    if (nodes.needs_ghosts()) fill_ghosts(1, {field});
    nodes.write(file, name, {&field.x, &field.y, &field.z});
  };
  write_common_attributes(file, nodes.stored(), config.gas, clock);
  if (slice && grid.spec().active(slice->axis)) file.attribute("cut_axis", std::int64_t{slice->axis});
  nodes.write_places(file);
  if (chosen("rho")) nodes.write(file, "rho", {&state.rho});
  if (chosen("p")) nodes.write(file, "p", {&state.p});
  if (chosen("u")) write_vector("u", node_velocity(state));
  if (chosen("B")) write_vector("B", node_magnetic_field(state));
  for (std::size_t index = 0; index < state.scalar_names.size(); ++index) {
    if (!chosen(state.scalar_names[index])) continue;
    NodeField scalar = scalar_per_mass(state, index);
    if (nodes.needs_ghosts()) fill_ghosts(1, {scalar});
    nodes.write(file, state.scalar_names[index], {&scalar});
  }
  file.commit();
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
  write_nodes(path, std::nullopt, config, state, clock);
}

void write_slice(const std::filesystem::path& path, const Slice& slice, const Config& config,
                 const State& state, const Clock& clock) {
  FVFEEC_PROFILE("Slice");
  write_nodes(path, slice, config, state, clock);
}

}  // namespace fvfeec
