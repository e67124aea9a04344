#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/posix_file.hpp"

namespace fvfeec {

/// Marks a folder as in use. The kernel drops the lock when the process dies, so it is never stale.
class FolderLock {
 public:
  /// Throws an InputError if another run still holds the folder after `patience_seconds`, and a RunError if
  /// the folder cannot be written.
  FolderLock(const std::filesystem::path& folder, double patience_seconds,
             std::vector<std::string>& warnings);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  bool try_lock(std::vector<std::string>& warnings);

  std::filesystem::path path_;
  std::optional<PosixFile> file_;
};

}  // namespace fvfeec
