#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "options/config.hpp"
#include "parallel/error.hpp"

namespace fvfeec {

inline const std::string kSmallProblem = "-grid 8,8\n-rho 1\n-p 1\n-t_end 1\n";

/// An options file of this process's own, while it lives.
class OptionsFile {
 public:
  OptionsFile(const std::string& name, const std::string& bytes)
      : path_(std::filesystem::path(testing::TempDir()) / (std::to_string(getpid()) + "_" + name)) {
    std::ofstream(path_, std::ios::binary) << bytes;
  }
  OptionsFile(const OptionsFile&) = delete;
  OptionsFile& operator=(const OptionsFile&) = delete;
  ~OptionsFile() { std::filesystem::remove(path_); }

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

/// A small problem, changed by a file with these bytes and then by these words. Each rank reads its own.
inline Config read_changes(const std::string& bytes, std::vector<std::string> words = {}) {
  const OptionsFile base("base.opts", kSmallProblem);
  const OptionsFile changes("case.opts", bytes);
  words.insert(words.begin(), {"-options_file", base.path(), "-options_file", changes.path()});
  return read_config(words, Communicator(MPI_COMM_SELF));
}

/// The message, or nothing if the input is accepted.
inline std::string refusal_of(const std::string& bytes, const std::vector<std::string>& words = {}) {
  try {
    read_changes(bytes, words);
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace fvfeec
