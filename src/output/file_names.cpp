#include "output/file_names.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "io/posix_file.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kSnapshotPrefix = "snapshot_";

bool is_result(const std::string& name) {
  constexpr std::array kFixedNames{
      kCheckpointFile, kPreviousCheckpointFile, kHistoryFile, kOptionsFile, kSeriesFile, kSummaryFile};
  return std::ranges::count(kFixedNames, name) > 0 || snapshot_number(name);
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
  std::string digits = std::to_string(number);
  if (digits.size() < 5) digits.insert(0, 5 - digits.size(), '0');
  return std::string(kSnapshotPrefix) + digits + ".h5";
}

std::optional<std::int64_t> snapshot_number(const std::string& name) {
  if (!name.starts_with(kSnapshotPrefix)) return std::nullopt;
  std::int64_t number = -1;
  std::from_chars(name.data() + kSnapshotPrefix.size(), name.data() + name.size(), number);
  if (number < 0 || snapshot_name(number) != name) return std::nullopt;
  return number;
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
