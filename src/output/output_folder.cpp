#include "output/output_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>

#include "output/file_names.hpp"
#include "output/history.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

namespace fs = std::filesystem;

/// The ranks of a killed mpirun take a second or two to follow it.
constexpr double kRestartPatienceSeconds = 3;

/// The lines of an options.opts that have a bearing on the results.
std::vector<std::string> deciding_lines(std::istream&& options) {
  constexpr std::array kIncidental{"-max_steps", "-wall_limit", "-checkpoint_dt", "-checkpoint_minutes"};
  std::vector<std::string> lines;
  for (std::string line; std::getline(options, line);) {
    const std::string name = line.substr(0, line.find(' '));
    if (name.starts_with('-') && std::ranges::count(kIncidental, name) == 0) lines.push_back(line);
  }
  return lines;
}

/// Whether the file is a slice that the checkpoint does not count.
bool is_later_slice(const std::string& name, const Checkpoint& checkpoint) {
  const std::optional<SliceFile> file = slice_file(name);
  const auto& counts = checkpoint.bookmark.slices;
  return file &&
         (!counts.contains(file->slice) || static_cast<double>(file->number) >= counts.at(file->slice));
}

fs::path new_superseded_folder(const fs::path& folder) {
  for (int number = 1;; ++number) {
    fs::path path = folder / fmt::format("superseded_{}", number);
    if (!fs::exists(path) && fs::create_directory(path)) return path;
  }
}

}  // namespace

void OutputFolder::lock(std::vector<std::string>& warnings) {
  std::error_code ignored;
  if (lock_ || !fs::is_directory(path_, ignored)) return;
  lock_.emplace(path_, config_->output.restart.empty() ? 0 : kRestartPatienceSeconds, warnings);
}

bool OutputFolder::is_file(const Checkpoint& checkpoint, const char* name) const {
  std::error_code ignored;
  return fs::equivalent(checkpoint.path, path_ / name, ignored);
}

bool OutputFolder::holds_run_of(const Checkpoint& checkpoint) const {
  return is_file(checkpoint, kCheckpointFile) || is_file(checkpoint, kPreviousCheckpointFile) ||
         history_has_row(path_ / kHistoryFile, checkpoint.bookmark.history_row);
}

bool OutputFolder::has_same_options() const {
  return deciding_lines(std::ifstream(path_ / kOptionsFile)) ==
         deciding_lines(std::istringstream(config_->resolved));
}

void OutputFolder::check(const std::optional<Checkpoint>& start) const {
  const OutputPlan& plan = config_->output;
  if (plan.overwrite || plan.restart == "auto") return;
  writing(path_, [&] {
    if (result_files(path_).empty() || (start && holds_run_of(*start))) return;
    throw InputError(
        fmt::format("-output_dir: {} holds another run's output. Choose another folder, or add -overwrite to "
                    "replace it{}",
                    path_.string(), start ? "" : ", or -restart auto to continue it"));
  });
}

/// What the folder holds from after the run's start will be computed again. That loses nothing if the run is
/// repeating itself after a crash. Otherwise it is moved out of the way.
void OutputFolder::keep_what_would_be_lost(const std::optional<Checkpoint>& start,
                                           std::vector<std::string>& warnings) const {
  const bool from_latest = !start || is_file(*start, kCheckpointFile);
  // A run that ended in order left a checkpoint. If that is gone, it was removed, and this is no crash.
  const bool ended_in_order = !start && fs::exists(path_ / kSummaryFile);
  if (from_latest && !ended_in_order && has_same_options()) return;
  std::vector<std::string> later = result_files(path_);
  std::erase_if(later, [&](const std::string& name) {
    if (const auto number = snapshot_number(name)) return start && *number < start->bookmark.snapshots;
    if (slice_file(name)) return start && !is_later_slice(name, *start);
    const bool is_checkpoint = name == kCheckpointFile || name == kPreviousCheckpointFile;
    return !is_checkpoint || from_latest || is_file(*start, name.c_str());
  });
  if (later.empty() && (start || !fs::exists(path_ / kHistoryFile))) return;
  const fs::path aside = new_superseded_folder(path_);
  for (const char* name : {kHistoryFile, kOptionsFile, kSummaryFile}) {
    if (fs::exists(path_ / name)) fs::copy_file(path_ / name, aside / name);
  }
  for (const std::string& name : result_files(path_)) {
    if (is_profile_name(name)) fs::copy_file(path_ / name, aside / name);
  }
  for (const std::string& name : later) fs::rename(path_ / name, aside / name);
  warnings.push_back(fmt::format("the earlier run's results from step {} on are now in {}",
                                 start ? start->clock.step : 0, aside.string()));
}

void OutputFolder::prepare(const std::optional<Checkpoint>& start, std::vector<std::string>& warnings) {
  writing(path_, [&] {
    fs::create_directories(path_);
    lock(warnings);
    check(start);  // another run may have come and gone since
    const bool continues = start && holds_run_of(*start);
    if (continues || !config_->output.overwrite) keep_what_would_be_lost(start, warnings);
    // A summary must never speak for a run that it does not describe.
    fs::remove(path_ / kSummaryFile);
    for (const std::string& name : partial_files(path_)) fs::remove(path_ / name);
    for (const std::string& name : result_files(path_)) {
      if (!continues || is_later_slice(name, *start)) fs::remove(path_ / name);
    }
  });
  writing(path_ / kOptionsFile, [&] { write_atomically(path_ / kOptionsFile, config_->resolved); });
}

}  // namespace fvfeec
