#include "io/posix_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace fvfeec {
namespace {

[[noreturn]] void fail() { throw FileError(std::generic_category().message(errno)); }

/// Repeats a system call that a signal interrupts.
template <class Call>
auto uninterrupted(Call call) {
  auto result = call();
  while (result < 0 && errno == EINTR) result = call();
  return result;
}

}  // namespace

PosixFile::PosixFile(const std::filesystem::path& path, int flags)
    : path_(path), descriptor_(uninterrupted([&] { return open(path.c_str(), flags | O_CLOEXEC, 0666); })) {
  if (descriptor_ < 0) fail();
}

PosixFile::~PosixFile() { close(descriptor_); }

std::string PosixFile::name_for_mpi() const {
  if (path_.string().find(':') == std::string::npos) return path_.string();
  return "/proc/self/fd/" + std::to_string(descriptor_);
}

std::int64_t PosixFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail();
  return status.st_size;
}

void PosixFile::write_at(std::int64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const auto written =
        uninterrupted([&] { return pwrite(descriptor_, bytes.data(), bytes.size(), offset); });
    if (written < 0) fail();
    offset += written;
    bytes.remove_prefix(written);
  }
}

void PosixFile::resize(std::int64_t bytes) const {
  if (uninterrupted([&] { return ftruncate(descriptor_, bytes); }) != 0) fail();
}

bool PosixFile::reserve(std::int64_t bytes) const {
  // Not posix_fallocate, which writes to every block where the file system cannot reserve.
  if (uninterrupted([&] { return fallocate(descriptor_, 0, 0, bytes); }) == 0) return true;
  if (errno != EOPNOTSUPP && errno != ENOSYS) fail();
  return false;
}

void PosixFile::sync() const {
  // EINVAL: this kind of file has nothing to flush.
  if (uninterrupted([&] { return fsync(descriptor_); }) != 0 && errno != EINVAL) fail();
}

std::filesystem::path partial_path(const std::filesystem::path& path) { return path.string() + ".part"; }

std::filesystem::path trial_path(const std::filesystem::path& path) { return path.string() + ".trial"; }

std::filesystem::path folder_of(const std::filesystem::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

void publish(const std::filesystem::path& path) {
  if (std::rename(partial_path(path).c_str(), path.c_str()) != 0) fail();
  PosixFile(folder_of(path), O_RDONLY | O_DIRECTORY).sync();
}

void write_atomically(const std::filesystem::path& path, std::string_view content) {
  try {
    const PosixFile file(partial_path(path), O_WRONLY | O_CREAT | O_TRUNC);
    file.write_at(0, content);
    file.sync();
    publish(path);
  } catch (const FileError&) {
    unlink(partial_path(path).c_str());
    throw;
  }
}

}  // namespace fvfeec
