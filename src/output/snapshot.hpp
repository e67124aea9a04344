#pragma once

#include <filesystem>

#include "options/config.hpp"
#include "state/state.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// Whether snapshots hold this one of rho, p, u, B and the scalars.
bool is_snapshot_field(const OutputPlan& plan, const std::string& name);
std::int64_t snapshot_bytes_per_node(const Config& config);

/// Writes the fields that the configuration chooses, at the nodes. The state needs its ghosts. Collective.
void write_snapshot(const std::filesystem::path& path, const Config& config, const State& state,
                    const Clock& clock);
/// The same on a plane, interpolated linearly between the nodes on either side.
void write_slice(const std::filesystem::path& path, const Slice& slice, const Config& config,
                 const State& state, const Clock& clock);

}  // namespace fvfeec
