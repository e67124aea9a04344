#pragma once

#include <optional>

#include "output/checkpoint.hpp"

namespace fvfeec {

/// The checkpoint that -restart means, or nothing for a fresh start. `auto` passes over a damaged one if the
/// previous is whole. Refuses one that does not fit the options, and warns of changed physics. Collective.
std::optional<Checkpoint> choose_checkpoint(const Config& config, const Communicator& comm,
                                            std::vector<std::string>& warnings);

/// Only the own points have values. Collective.
State restored_state(const Checkpoint& checkpoint, const Config& config, const Grid& grid,
                     std::vector<std::string>& warnings);

}  // namespace fvfeec
