#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

// The files of an output folder.
namespace fvfeec {

constexpr const char* kCheckpointFile = "checkpoint.h5";
constexpr const char* kPreviousCheckpointFile = "checkpoint_previous.h5";
constexpr const char* kHistoryFile = "history.csv";
constexpr const char* kOptionsFile = "options.opts";
constexpr const char* kSeriesFile = "snapshots.xmf";
constexpr const char* kSummaryFile = "summary.json";
constexpr const char* kLockFile = ".fvfeec.lock";

std::string snapshot_name(std::int64_t number);
/// The inverse of snapshot_name; nothing for any other name.
std::optional<std::int64_t> snapshot_number(const std::string& name);

/// One of the numbered files of a slice.
struct SliceFile {
  std::string slice;
  std::int64_t number;

  std::string name() const;
};
/// The inverse of SliceFile::name; nothing for any other name.
std::optional<SliceFile> slice_file(const std::string& name);
std::string slice_series_name(const std::string& slice);
bool is_slice_series_name(const std::string& name);

std::string profile_name(int axis, const std::string& profile);
bool is_profile_name(const std::string& name);

/// The names in a folder of the files that a run writes: checkpoints first, and snapshots in order.
std::vector<std::string> result_files(const std::filesystem::path& folder);
/// What a killed run left half written.
std::vector<std::string> partial_files(const std::filesystem::path& folder);

/// Runs the work, and turns a FileError or filesystem_error into a RunError that names the file.
void writing(const std::filesystem::path& path, const std::function<void()>& work);

}  // namespace fvfeec
