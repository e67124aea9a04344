#pragma once

#include <filesystem>

#include "options/config.hpp"
#include "state/state.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// Writes the fields that the configuration chooses, at the nodes. The state needs its ghosts. Collective.
void write_snapshot(const std::filesystem::path& path, const Config& config, const State& state,
                    const Clock& clock);

}  // namespace fvfeec
