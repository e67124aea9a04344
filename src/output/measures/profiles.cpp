#include "output/measures/profiles.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <fstream>
#include <map>

#include "diagnostics/node_values.hpp"
#include "output/file_names.hpp"
#include "output/history.hpp"

namespace fvfeec {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t kNoStep = -1;

/// Cuts the file after the last whole profile up to `step`, and returns the step of that one. Removes a file
/// that has none.
std::int64_t keep_until(const fs::path& path, std::int64_t step, const GridSpec& spec) {
  const auto axis =
      static_cast<int>(kAxisNames.find(path.filename().string()[std::string_view("profile_").size()]));
  std::ifstream file(path);
  if (!file) throw FileError("it cannot be read");
  std::string line;
  read_whole_line(file, line);
  std::int64_t bytes = std::ssize(line) + 1;
  std::int64_t kept_bytes = 0;
  std::int64_t kept_step = kNoStep;
  std::int64_t current = kNoStep;
  for (int rows = 0; read_whole_line(file, line);) {
    std::int64_t number = current;
    std::from_chars(line.data(), line.data() + line.size(), number);
    if (number > step) break;
    bytes += std::ssize(line) + 1;
    rows = std::exchange(current, number) == number ? rows + 1 : 1;
    if (rows < spec.count(axis)) continue;
    kept_bytes = bytes;
    kept_step = number;
  }
  if (kept_step == kNoStep) {
    fs::remove(path);
  } else {
    fs::resize_file(path, kept_bytes);
  }
  return kept_step;
}

/// A failure leaves the file as it was.
void append_whole(const fs::path& path, const std::string& rows) {
  const PosixFile file(path, O_WRONLY);
  const std::int64_t size = file.size();
  try {
    file.write_at(size, rows);
  } catch (const FileError&) {
    file.resize(size);
    throw;
  }
}

}  // namespace

fs::path Profiles::path_of(const Profile& profile) const {
  return config_->output.directory / profile_name(profile.axis, profile.name);
}

void Profiles::start() {
  const Communicator& comm = stepper_->state().grid().comm();
  const fs::path& folder = config_->output.directory;
  const std::int64_t step = stepper_->clock().step;
  std::map<fs::path, std::int64_t> kept;
  comm.on_root([&] {
    for (const std::string& name : result_files(folder)) {
      const fs::path path = folder / name;
      if (is_profile_name(name)) writing(path, [&] { kept[path] = keep_until(path, step, config_->grid); });
    }
  });
  for (const Profile& profile : config_->measures.profiles) {
    const std::int64_t on_root = kept.try_emplace(path_of(profile), kNoStep).first->second;
    const auto last = static_cast<std::int64_t>(comm.max(static_cast<double>(on_root)));
    if (last == kNoStep) append(profile, /*is_first=*/true);
    last_steps_.push_back(last == kNoStep ? step : last);
  }
}

void Profiles::write() {
  const std::int64_t step = stepper_->clock().step;
  for (std::size_t n = 0; n < last_steps_.size(); ++n) {
    if (std::exchange(last_steps_[n], step) < step) append(config_->measures.profiles[n], /*is_first=*/false);
  }
}

void Profiles::append(const Profile& profile, bool is_first) {
  const GridSpec& spec = config_->grid;
  const Clock& clock = stepper_->clock();
  const int axis = profile.axis;
  const std::optional<NodeField> values = gauge_->sample(profile.formula);
  const std::vector<double> means =
      values ? plane_means(*values, axis) : std::vector(spec.count(axis), std::nan(""));
  stepper_->state().grid().comm().on_root([&] {
    std::string rows = is_first ? fmt::format("step,time,{},{}\n", kAxisNames[axis], profile.name) : "";
    for (int n = 0; n < spec.count(axis); ++n)
      rows += fmt::format("{},{},{},{}\n", clock.step, clock.time, spec.coordinate(axis, n), means[n]);
    const fs::path path = path_of(profile);
    writing(path, [&] { is_first ? write_atomically(path, rows) : append_whole(path, rows); });
  });
}

void Profiles::sync() const {
  for (const Profile& profile : config_->measures.profiles)
    writing(path_of(profile), [&] { PosixFile(path_of(profile), O_WRONLY).sync(); });
}

}  // namespace fvfeec
