#include "output/restart.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "output/file_names.hpp"
#include "output/snapshot_schedule.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

namespace fs = std::filesystem;

bool exists_for_root(const fs::path& path, const Communicator& comm) {
  std::error_code ignored;
  return comm.any(comm.is_root() && fs::exists(path, ignored));
}

Checkpoint named_checkpoint(const fs::path& path, const Communicator& comm) {
  try {
    return inspect_checkpoint(path, comm);
  } catch (const RunError& error) {
    std::string message = fmt::format("-restart: cannot use {}: {}", path.string(), error.what());
    const fs::path previous = fs::path(path).replace_filename(kPreviousCheckpointFile);
    if (path.filename() == kCheckpointFile && exists_for_root(previous, comm)) {
      message += fmt::format(". The checkpoint before it is {}", previous.string());
    }
    throw InputError(message);
  }
}

std::optional<Checkpoint> latest_checkpoint(const fs::path& folder, const Communicator& comm,
                                            std::vector<std::string>& warnings) {
  std::vector<std::string> damage;
  for (const fs::path& path : {folder / kCheckpointFile, folder / kPreviousCheckpointFile}) {
    if (!exists_for_root(path, comm)) continue;
    try {
      Checkpoint checkpoint = inspect_checkpoint(path, comm);
      if (!damage.empty()) warnings.push_back(fmt::format("{}. Using {} instead", damage[0], path.string()));
      return checkpoint;
    } catch (const RunError& error) {
      damage.push_back(fmt::format("cannot use {}: {}", path.string(), error.what()));
    }
  }
  if (damage.empty()) return std::nullopt;
  throw InputError(fmt::format("-restart: {}. The folder has no other checkpoint", fmt::join(damage, "; ")));
}

/// Beyond what another machine's mathematical functions may round differently.
std::optional<int> first_moved_node(const GridSpec& stored, const GridSpec& wanted, int axis) {
  if (!stored.is_stretched(axis) && !wanted.is_stretched(axis)) return std::nullopt;
  for (int node = 1; node < wanted.cells[axis]; ++node) {
    const double place = wanted.coordinate(axis, node);
    const double slack = 1e-10 * (place - wanted.coordinate(axis, node - 1)) +
                         1e-14 * (std::abs(place) + std::abs(wanted.lower[axis]));
    if (std::abs(stored.coordinate(axis, node) - place) > slack) return node;
  }
  return std::nullopt;
}

void refuse_other_grid(const Checkpoint& checkpoint, const GridSpec& wanted) {
  const GridSpec& stored = checkpoint.grid;
  const auto refuse = [&](const std::string& difference) {
    throw InputError(
        fmt::format("-restart: {} is on a different grid: {}", checkpoint.path.string(), difference));
  };
  if (stored.coordinates != wanted.coordinates) {
    refuse(fmt::format("it is {}, and -coordinates is {}",
                       kCoordinatesNames[static_cast<int>(stored.coordinates)],
                       kCoordinatesNames[static_cast<int>(wanted.coordinates)]));
  }
  if (stored.cells != wanted.cells) {
    refuse(
        fmt::format("it has {} cells, and -grid gives {}. To change the grid, start from a snapshot with "
                    "-initial_file",
                    fmt::join(stored.cells, "x"), fmt::join(wanted.cells, "x")));
  }
  for (int axis = 0; axis < 3; ++axis) {
    const double shift =
        std::abs(stored.lower[axis] - wanted.lower[axis]) + std::abs(stored.upper[axis] - wanted.upper[axis]);
    if (shift > 1e-13 * (wanted.upper[axis] - wanted.lower[axis])) {
      refuse(fmt::format("its {} runs from {} to {}, and -domain gives {} to {}", "xyz"[axis],
                         stored.lower[axis], stored.upper[axis], wanted.lower[axis], wanted.upper[axis]));
    }
    if (stored.periodic(axis) != wanted.periodic(axis)) {
      refuse(fmt::format("its -bc_{} is {}periodic", "xyz"[axis], stored.periodic(axis) ? "" : "not "));
    }
    if (const std::optional<int> node = first_moved_node(stored, wanted, axis)) {
      refuse(fmt::format(
          "its node {1} lies at {0} = {2}, and -stretch_{0} puts it at {3}. To change the "
          "stretching, start from a snapshot with -initial_file",
          kAxisNames[axis], *node, stored.coordinate(axis, *node), wanted.coordinate(axis, *node)));
    }
  }
}

void report_changes(const Checkpoint& checkpoint, const Config& config, std::vector<std::string>& warnings) {
  const auto value_in = [](const std::map<std::string, std::string>& options, const std::string& name) {
    return options.contains(name) ? options.at(name) : "not given";
  };
  std::map<std::string, std::string> either = config.physics;
  either.insert(checkpoint.physics.begin(), checkpoint.physics.end());
  for (const auto& [name, value] : either) {
    const std::string then = value_in(checkpoint.physics, name);
    const std::string now = value_in(config.physics, name);
    if (then == now) continue;
    warnings.push_back(
        fmt::format("-{} has changed since the checkpoint: it was {}, and is now {}", name, then, now));
  }
}

}  // namespace

std::optional<Checkpoint> choose_checkpoint(const Config& config, const Communicator& comm,
                                            std::vector<std::string>& warnings) {
  const std::string& restart = config.output.restart;
  if (restart.empty()) return std::nullopt;
  auto checkpoint = restart == "auto" ? latest_checkpoint(config.output.directory, comm, warnings)
                                      : named_checkpoint(restart, comm);
  if (!checkpoint) return std::nullopt;
  refuse_other_grid(*checkpoint, config.grid);
  const double time = checkpoint->clock.time;
  if (config.stop.t_end < time && !same_time(config.stop.t_end, time)) {
    throw InputError(fmt::format("-t_end: {} is before the time of {}, which is {}", config.stop.t_end,
                                 checkpoint->path.string(), time));
  }
  report_changes(*checkpoint, config, warnings);
  return checkpoint;
}

State restored_state(const Checkpoint& checkpoint, const Config& config, const Grid& grid,
                     std::vector<std::string>& warnings) {
  State state(grid, config.scalar_names);
  std::vector<std::string> unused = checkpoint.arrays;
  std::erase_if(unused, is_optional_array);
  for (const auto& [name, array] : state.arrays()) {
    if (std::erase(unused, name) > 0) continue;
    throw InputError(fmt::format("-restart: {} has no /{}. A restart cannot add a scalar or a `fixed` side",
                                 checkpoint.path.string(), name));
  }
  if (!unused.empty()) {
    warnings.push_back(fmt::format("these options drop /{} of the checkpoint", fmt::join(unused, ", /")));
  }
  load_checkpoint(checkpoint, state);
  return state;
}

}  // namespace fvfeec
