#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "options/option_table.hpp"

namespace fvfeec {

struct GatheredOptions {
  GivenOptions options;
  std::filesystem::path last_file;  ///< of those on the command line
  std::vector<std::string> warnings;
};

/// Merges a command line with the files that it names. Rank 0 reads each file, and every rank parses it.
/// If the command line asks for -help or -version, no file is read. Collective.
GatheredOptions gather_options(const std::vector<std::string>& arguments, const OptionTable& table,
                               const Communicator& comm);

}  // namespace fvfeec
