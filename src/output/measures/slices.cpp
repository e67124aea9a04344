#include "output/measures/slices.hpp"

#include <algorithm>

#include "output/file_names.hpp"
#include "output/snapshot.hpp"

namespace fvfeec {
namespace {

/// By slice, in the order of their numbers.
std::map<std::string, std::vector<std::string>> files_of_slices(const std::filesystem::path& folder) {
  std::vector<SliceFile> found;
  for (const std::string& name : result_files(folder)) {
    if (const std::optional<SliceFile> file = slice_file(name)) found.push_back(*file);
  }
  std::ranges::sort(found, {}, &SliceFile::number);
  std::map<std::string, std::vector<std::string>> files;
  for (const SliceFile& file : found) files[file.slice].push_back(file.name());
  return files;
}

}  // namespace

Slices::Slices(const Config& config, const Stepper& stepper, Bookmark& bookmark,
               std::vector<std::string>& warnings)
    : config_(&config), stepper_(&stepper), bookmark_(&bookmark) {
  const Communicator& comm = stepper.state().grid().comm();
  const std::filesystem::path& folder = config.output.directory;
  std::map<std::string, std::vector<std::string>> files;
  comm.on_root([&] {
    writing(folder, [&] {
      files = files_of_slices(folder);
      for (const std::string& name : result_files(folder)) {
        if (is_slice_series_name(name)) std::filesystem::remove(folder / name);
      }
    });
    for (const Slice& slice : config.measures.slices) files.try_emplace(slice.name);
    for (const auto& [slice, names] : files)
      series_.try_emplace(slice, folder / slice_series_name(slice), names, warnings);
  });
  for (const Slice& slice : config.measures.slices) {
    if (!comm.any(!files[slice.name].empty())) without_files_.insert(slice.name);
  }
}

bool Slices::write(Which which) {
  const Clock& clock = stepper_->clock();
  const auto step = static_cast<double>(clock.step);
  bool has_written = false;
  for (const Slice& slice : config_->measures.slices) {
    const bool is_due = which == Which::all && bookmark_->last_slice_steps[slice.name] < step;
    if (without_files_.erase(slice.name) == 0 && !is_due) continue;
    double& count = bookmark_->slices[slice.name];
    const std::string name = SliceFile{slice.name, static_cast<std::int64_t>(count)}.name();
    write_slice(config_->output.directory / name, slice, *config_, stepper_->state(), clock);
    stepper_->state().grid().comm().on_root([&] { series_.at(slice.name).append(name); });
    ++count;
    bookmark_->last_slice_steps[slice.name] = step;
    has_written = true;
  }
  return has_written;
}

}  // namespace fvfeec
