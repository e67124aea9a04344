#include "output/file_names.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "formula/text.hpp"
#include "io/posix_file.hpp"
#include "mesh/grid_spec.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kSnapshotPrefix = "snapshot_";
constexpr std::string_view kSlicePrefix = "slice_";

std::string five_digits(std::int64_t number) {
  std::string digits = std::to_string(number);
  if (digits.size() < 5) digits.insert(0, 5 - digits.size(), '0');
  return digits;
}

/// Whether the file's name is the prefix, a name that a user may give, and the ending.
bool has_users_name(std::string_view name, std::string_view prefix, std::string_view ending) {
  return name.starts_with(prefix) && name.ends_with(ending) &&
         text::is_name(name.substr(prefix.size(), name.size() - prefix.size() - ending.size()));
}

bool is_result(const std::string& name) {
  constexpr std::array kFixedNames{
      kCheckpointFile, kPreviousCheckpointFile, kHistoryFile, kOptionsFile, kSeriesFile, kSummaryFile};
  return std::ranges::count(kFixedNames, name) > 0 || snapshot_number(name) || slice_file(name) ||
         is_slice_series_name(name) || is_profile_name(name);
}

bool is_partial(const std::string& name) {
  const std::string whole = std::filesystem::path(name).stem();
  return is_result(whole) && (partial_path(whole) == name || trial_path(whole) == name);
}

std::vector<std::string> names_in(const std::filesystem::path& folder, bool (*wanted)(const std::string&)) {
  std::vector<std::string> names;
  if (!std::filesystem::is_directory(folder)) return names;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (wanted(entry.path().filename()) && !entry.is_directory()) names.push_back(entry.path().filename());
  }
  std::ranges::sort(names, {},
                    [](const std::string& name) { return std::pair(snapshot_number(name), name); });
  return names;
}

}  // namespace

std::string snapshot_name(std::int64_t number) {
  return std::string(kSnapshotPrefix) + five_digits(number) + ".h5";
}

std::optional<std::int64_t> snapshot_number(const std::string& name) {
  if (!name.starts_with(kSnapshotPrefix)) return std::nullopt;
  std::int64_t number = -1;
  std::from_chars(name.data() + kSnapshotPrefix.size(), name.data() + name.size(), number);
  if (number < 0 || snapshot_name(number) != name) return std::nullopt;
  return number;
}

std::string SliceFile::name() const {
  return std::string(kSlicePrefix) + slice + "_" + five_digits(number) + ".h5";
}

std::optional<SliceFile> slice_file(const std::string& name) {
  const std::size_t last = name.rfind('_');
  if (!has_users_name(name, kSlicePrefix, ".h5") || last < kSlicePrefix.size()) return std::nullopt;
  SliceFile file{name.substr(kSlicePrefix.size(), last - kSlicePrefix.size()), -1};
  std::from_chars(name.data() + last + 1, name.data() + name.size(), file.number);
  if (file.number < 0 || file.name() != name) return std::nullopt;
  return file;
}

std::string slice_series_name(const std::string& slice) { return std::string(kSlicePrefix) + slice + ".xmf"; }

bool is_slice_series_name(const std::string& name) { return has_users_name(name, kSlicePrefix, ".xmf"); }

std::string profile_name(int axis, const std::string& profile) {
  return std::string("profile_") + kAxisNames[axis] + "_" + profile + ".csv";
}

bool is_profile_name(const std::string& name) {
  return std::ranges::any_of(std::array{"profile_x_", "profile_y_", "profile_z_"},
                             [&](const char* prefix) { return has_users_name(name, prefix, ".csv"); });
}

std::vector<std::string> result_files(const std::filesystem::path& folder) {
  return names_in(folder, is_result);
}

std::vector<std::string> partial_files(const std::filesystem::path& folder) {
  return names_in(folder, is_partial);
}

void writing(const std::filesystem::path& path, const std::function<void()>& work) {
  try {
    work();
  } catch (const FileError& error) {
    throw RunError("cannot write " + path.string() + ": " + error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    throw RunError("cannot write " + path.string() + ": " + error.code().message());
  }
}

}  // namespace fvfeec
