#include "io/console.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "io/posix_file.hpp"

namespace fvfeec {
namespace {

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

/// 0 if it is not a terminal.
int columns_of(int descriptor) {
  winsize size{};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0) return 0;
  return size.ws_col > 0 ? size.ws_col : 80;
}

/// The folder in /proc of the mpirun that started this process, perhaps through scripts. Empty if there is
/// none on this node.
std::string launcher() {
  for (int process = getppid(); process > 1;) {
    std::string folder = "/proc/" + std::to_string(process);
    std::ifstream status(folder + "/status");
    std::string word;
    status >> word >> word;
    for (const char* name : {"mpirun", "mpiexec", "orterun", "prte"}) {
      if (word.starts_with(name)) return folder;
    }
    while (status >> word && word != "PPid:") continue;
    if (!(status >> process)) break;
  }
  return "";
}

int terminal_columns() {
  if (environment("TERM") == "dumb") return 0;
  if (environment("OMPI_COMM_WORLD_SIZE").empty()) return columns_of(STDOUT_FILENO);
  // Open MPI gives each rank a pseudo-terminal wherever its own output goes, so look at its own.
  const std::string folder = launcher();
  std::error_code ignored;
  const std::string output = std::filesystem::read_symlink(folder + "/fd/1", ignored);
  if (folder.empty() || !(output.starts_with("/dev/pts/") || output.starts_with("/dev/tty"))) return 0;
  try {
    return columns_of(PosixFile(output, O_WRONLY | O_NOCTTY | O_NONBLOCK).descriptor());
  } catch (const FileError&) {
    return 0;
  }
}

/// A log that cannot be written is no reason to end a run.
void put(std::FILE* stream, const std::string& text) {
  static_cast<void>(std::fputs(text.c_str(), stream));
  static_cast<void>(std::fflush(stream));
}

}  // namespace

Console::Console(const Communicator& comm)
    : is_heard_(comm.is_root()), columns_(is_heard_ ? terminal_columns() : 0) {}

void Console::print(const std::string& line) {
  keep_redrawn_line();
  if (is_heard_) put(stdout, line.ends_with('\n') ? line : line + "\n");
}

void Console::warn(std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    keep_redrawn_line();
    if (is_heard_) put(stderr, "warning: " + warning + "\n");
  }
  warnings.clear();
}

void Console::redraw(const std::string& line) {
  // A line that wrapped could not be taken back.
  put(stdout, "\r" + line.substr(0, columns_ - 1) + "\033[K");
  line_is_open_ = true;
}

void Console::keep_redrawn_line() {
  if (line_is_open_) put(stdout, "\n");
  line_is_open_ = false;
}

}  // namespace fvfeec
