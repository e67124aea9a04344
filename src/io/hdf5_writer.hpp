#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "io/hdf5_reader.hpp"
#include "parallel/communicator.hpp"

namespace fvfeec {

/// This rank's part of a dataset.
struct Block {
  Shape start;
  Shape count;
};

/// Writes one file through parallel HDF5, under its partial name. MPI-IO can report success on a full disk,
/// so the space is reserved first and the file is read back at the end. Everything is collective, and every
/// failure is a RunError on all ranks that leaves no file behind.
class Hdf5Writer {
 public:
  using Value = std::variant<double, std::int64_t, std::vector<double>, std::string>;
  /// Fills in the values of a piece of this rank's block, with the last index fastest.
  using Fill = std::function<void(const Block& piece, double* values)>;

  /// `bytes` is the size of all the datasets and long texts to come.
  Hdf5Writer(const std::filesystem::path& path, const Communicator& comm, std::int64_t bytes);
  Hdf5Writer(const Hdf5Writer&) = delete;
  Hdf5Writer& operator=(const Hdf5Writer&) = delete;
  ~Hdf5Writer();

  /// The value must be the same on all ranks.
  void attribute(const std::string& name, const Value& value);
  /// The ranks' blocks must tile the dataset. They are written in pieces, to keep the buffer small.
  void dataset(const std::string& name, const Shape& shape, const Block& mine, const Fill& fill,
               bool single_precision = false);

  /// Checks the file and gives it its name. Rank 0 runs `before_naming` in between.
  void commit(const std::function<void()>& before_naming = {});

 private:
  struct Handles;
  /// Finds, with a plain reason, what would keep MPI-IO from creating the file.
  void try_out_folder();
  /// Runs the work on all ranks. If it fails on any, all discard the file and throw.
  void guarded(const std::function<void()>& work);
  [[noreturn]] void discard(const std::string& reason);

  std::filesystem::path path_;
  Communicator comm_;
  std::unique_ptr<Handles> self_;
};

}  // namespace fvfeec
