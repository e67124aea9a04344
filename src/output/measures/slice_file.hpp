#pragma once

#include <filesystem>

#include "options/config.hpp"
#include "state/state.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// Writes a snapshot with one node along the slice's axis, interpolated linearly between the planes of nodes
/// on either side. The state needs its ghosts. Collective.
void write_slice(const std::filesystem::path& path, const Slice& slice, const Config& config,
                 const State& state, const Clock& clock);

}  // namespace fvfeec
