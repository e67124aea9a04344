#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "io/posix_file.hpp"
#include "parallel/communicator.hpp"

namespace fvfeec {

/// Extents or indices of a dataset, slowest first: z, y, x and then the component.
using Shape = std::vector<std::int64_t>;

/// HDF5 itself failed. While reading, that means a damaged file.
class Hdf5Error : public FileError {
 public:
  using FileError::FileError;
};

/// An HDF5 file, open for reading. Every failure is a FileError on the rank that meets it, so use it inside
/// `Communicator::together`.
class Hdf5Reader {
 public:
  /// Opens the file on this rank alone. Nothing is collective, so each rank may read what it likes.
  explicit Hdf5Reader(const std::filesystem::path& path);
  /// Makes `read` and the destructor collective, which is faster on many ranks. For files known to be sound.
  Hdf5Reader(const std::filesystem::path& path, const Communicator& comm);
  Hdf5Reader(const Hdf5Reader&) = delete;
  Hdf5Reader& operator=(const Hdf5Reader&) = delete;
  ~Hdf5Reader();

  /// The names at the top of the file, sorted.
  std::vector<std::string> names() const;
  bool has(const std::string& dataset) const;
  Shape shape(const std::string& dataset) const;
  /// The size of one stored number.
  int value_bytes(const std::string& dataset) const;

  /// A block of a dataset of any numeric type, with the last index fastest.
  std::vector<double> read(const std::string& dataset, const Shape& start, const Shape& count) const;
  std::vector<double> read(const std::string& dataset) const;

  /// Attributes of the file, or of the dataset `owner`.
  bool has_attribute(const std::string& name) const;
  std::vector<double> numbers(const std::string& name) const;
  double number(const std::string& name) const;
  std::int64_t integer(const std::string& name, const std::string& owner = "/") const;
  std::string text(const std::string& name) const;

 private:
  struct Handles;
  Hdf5Reader(const std::filesystem::path& path, const Communicator* comm);

  std::unique_ptr<Handles> self_;
};

}  // namespace fvfeec
