#pragma once

#include <hdf5.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "parallel/communicator.hpp"

// What the HDF5 reader and writer share. No other code includes HDF5.
namespace fvfeec::hdf5 {

/// Throws an Hdf5Error with HDF5's own reason if the status is negative.
void check(std::int64_t status);

/// Owns an HDF5 object of any kind.
class Id {
 public:
  Id() = default;
  /// Takes what an HDF5 call returned, and checks it.
  explicit Id(hid_t id) : id_(id) { check(id); }
  Id(Id&& other) noexcept : id_(other.release()) {}
  Id& operator=(Id&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  Id(const Id&) = delete;
  Id& operator=(const Id&) = delete;
  ~Id() {
    if (id_ >= 0) static_cast<void>(H5Idec_ref(id_));
  }

  operator hid_t() const { return id_; }
  hid_t release() { return std::exchange(id_, H5I_INVALID_HID); }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

/// File access through MPI-IO, or by this rank alone if there is no communicator.
Id file_access(const Communicator* comm);
Id collective_transfer();

/// A scalar if the shape is empty.
Id make_space(const std::vector<std::int64_t>& shape);

/// Selects a block of a dataset's space, and returns a space for the same block in memory.
Id select(hid_t space, const std::vector<std::int64_t>& start, const std::vector<std::int64_t>& count);

}  // namespace fvfeec::hdf5
