#include "output/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <thread>

#include "output/file_names.hpp"
#include "output/stopwatch.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

std::string this_process() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  return "process " + std::to_string(getpid()) + " on " + host.data() + "\n";
}

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder, double patience_seconds,
                       std::vector<std::string>& warnings)
    : path_(folder / kLockFile) {
  writing(folder, [&] {
    for (const Stopwatch waited; !try_lock(warnings);
         std::this_thread::sleep_for(std::chrono::milliseconds(50))) {
      if (waited.seconds() < patience_seconds) continue;
      std::string holder;
      std::getline(std::ifstream(path_), holder);
      throw InputError("-output_dir: " + folder.string() + " is in use by another run" +
                       (holder.empty() ? "" : " (" + holder + ")"));
    }
  });
  try {
    file_->resize(0);
    file_->write_at(0, this_process());
  } catch (const FileError&) {
    // The name is a courtesy, and on a full disk -overwrite may yet make room.
  }
}

bool FolderLock::try_lock(std::vector<std::string>& warnings) {
  const int descriptor = file_.emplace(path_, O_RDWR | O_CREAT).descriptor();
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    if (errno == EWOULDBLOCK || errno == EINTR) return false;
    warnings.push_back("the file system of " + path_.parent_path().string() +
                       " has no locks, so a second run in this folder would not be noticed");
    return true;
  }
  // A run that was just ending may have removed the file that we opened.
  struct stat held {};
  struct stat named {};
  return fstat(descriptor, &held) == 0 && stat(path_.c_str(), &named) == 0 && held.st_ino == named.st_ino;
}

FolderLock::~FolderLock() { unlink(path_.c_str()); }

}  // namespace fvfeec
