#pragma once

#include <optional>
#include <string>
#include <vector>

#include "output/checkpoint.hpp"
#include "output/folder_lock.hpp"

namespace fvfeec {

/// Decides whether a run may use its folder, and what becomes of the files in it. For one rank.
class OutputFolder {
 public:
  /// The configuration must outlive this.
  explicit OutputFolder(const Config& config) : config_(&config), path_(config.output.directory) {}

  /// Locks the folder if it is there, and changes no result. Call it before reading a checkpoint.
  void lock(std::vector<std::string>& warnings);

  /// Throws an InputError if the folder holds results that a run from `start` may not replace.
  void check(const std::optional<Checkpoint>& start) const;

  /// Makes the folder ready for a run from `start`, and writes options.opts. Call it once all input is
  /// checked.
  void prepare(const std::optional<Checkpoint>& start, std::vector<std::string>& warnings);

 private:
  bool is_file(const Checkpoint& checkpoint, const char* name) const;
  bool holds_run_of(const Checkpoint& checkpoint) const;
  bool has_same_options() const;
  void keep_what_would_be_lost(const std::optional<Checkpoint>& start,
                               std::vector<std::string>& warnings) const;

  const Config* config_;
  std::filesystem::path path_;
  std::optional<FolderLock> lock_;
};

}  // namespace fvfeec
