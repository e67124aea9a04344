#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

#include "parallel/communicator.hpp"

namespace fvfeec {

/// A hash of a dataset's values and their places. It is a sum, so ranks may share the work in any way.
class Checksum {
 public:
  static constexpr const char* kAttribute = "checksum";

  /// `first` is the index of values[0] in the flattened dataset.
  void add(std::int64_t first, std::span<const double> values);
  /// Collective.
  std::int64_t total(const Communicator& comm) const;

 private:
  std::uint64_t sum_ = 0;
};

/// Reads every dataset of a file that Hdf5Writer made, and throws a RunError with the bare reason if one is
/// unreadable or does not match its checksum. Collective.
void verify_checksums(const std::filesystem::path& path, const Communicator& comm);

}  // namespace fvfeec
