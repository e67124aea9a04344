#pragma once

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <string_view>

namespace fvfeec {

/// A file could not be read or written, perhaps on this rank alone. The message is the bare reason, such as
/// "No space left on device": the caller says what it was doing, and to which file.
class FileError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Owns a file descriptor. Every failure is a FileError.
class PosixFile {
 public:
  /// `flags` are those of open(2).
  PosixFile(const std::filesystem::path& path, int flags);
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;
  ~PosixFile();

  int descriptor() const { return descriptor_; }
  /// A name for this file that MPI-IO understands: it takes what precedes a colon for a file system's type.
  std::string name_for_mpi() const;

  std::int64_t size() const;
  void write_at(std::int64_t offset, std::string_view bytes) const;
  void resize(std::int64_t bytes) const;
  /// Claims disk space for the first `bytes`, and says whether the file system can do that.
  bool reserve(std::int64_t bytes) const;
  /// Returns when the data are on the disk.
  void sync() const;

 private:
  std::filesystem::path path_;
  int descriptor_;
};

/// Where a file is written until it is whole.
std::filesystem::path partial_path(const std::filesystem::path& path);

/// A short-lived file that tries out the place where this one will be written.
std::filesystem::path trial_path(const std::filesystem::path& path);

/// The folder that holds a file.
std::filesystem::path folder_of(const std::filesystem::path& path);

/// Gives the partial file its real name, in one step that survives a crash of the machine.
void publish(const std::filesystem::path& path);

/// Readers see the old content or the new, never a part.
void write_atomically(const std::filesystem::path& path, std::string_view content);

}  // namespace fvfeec
