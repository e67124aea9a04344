#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "options/config.hpp"
#include "state/state.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// How far a run's output had got.
struct Bookmark {
  std::int64_t snapshots = 0;
  double last_snapshot_time = 0;
  /// The history's last row. A folder whose history has this row holds the run that made the checkpoint.
  std::string history_row;
  double leftover = 0;  ///< that row's; NaN if it is not known
  /// The rest of that row by column, but for the helicity, which follows from the state.
  std::map<std::string, double> history_values{};
  /// What each of the user's measures is, so that a restart can tell one that has changed.
  std::map<std::string, std::string> measures{};
  /// By the names of the slices: how many there are, and the step of the last.
  std::map<std::string, double> slices{};
  std::map<std::string, double> last_slice_steps{};
  std::map<std::string, double> steadiness{};  ///< what -steady_tol remembers
};

/// A checkpoint whose arrays have been checked, but not yet loaded.
struct Checkpoint {
  std::filesystem::path path;
  GridSpec grid;
  Clock clock;
  Bookmark bookmark;
  std::map<std::string, std::string> physics;
  std::vector<std::string> arrays;
};

/// Replaces the folder's checkpoint in one step, and keeps the old one as the previous. Collective.
void write_checkpoint(const std::filesystem::path& folder, const Config& config, const State& state,
                      const Clock& clock, const Bookmark& bookmark);

/// Throws a RunError with the bare reason if the file is not a whole checkpoint. Collective.
Checkpoint inspect_checkpoint(const std::filesystem::path& path, const Communicator& comm);

/// Whether a dataset belongs to State::side_memory or State::first, which a run may do without.
bool is_optional_array(const std::string& name);

/// Fills the own points of all the state's arrays, and of those optional ones that the checkpoint has.
/// Collective.
void load_checkpoint(const Checkpoint& checkpoint, State& state);

}  // namespace fvfeec
