#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "mesh/aligned_buffer.hpp"
#include "parallel/petsc_types.hpp"

namespace fvfeec {

/// Lends out the DMDA local vectors behind all fields. An array that comes back is kept, so a kernel may
/// declare the fields it needs, and a step allocates only if it needs more than any before.
class ArrayPool {
 public:
  /// `origin` is the place of local index (0, 0, 0) among the `length` entries of a local vector.
  ArrayPool(DM dmda, std::ptrdiff_t length, std::ptrdiff_t origin);
  ArrayPool(const ArrayPool&) = delete;
  ArrayPool& operator=(const ArrayPool&) = delete;
  ~ArrayPool();

  /// Points at local index (0, 0, 0). The values are whatever was left there.
  double* take();
  void give_back(double* array) { free_.push_back(array); }

  /// The local vector that holds an array, for use with PETSc's own DMDA functions.
  Vec local_vector(const double* array) const;
  std::size_t allocated() const { return blocks_.size(); }

 private:
  struct Block;

  DM dmda_;
  std::ptrdiff_t length_;
  std::ptrdiff_t origin_;
  std::vector<AlignedBuffer> chunks_;
  std::vector<std::unique_ptr<Block>> blocks_;
  std::vector<double*> free_;
};

}  // namespace fvfeec
