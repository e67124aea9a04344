#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "parallel/communicator.hpp"

namespace fvfeec {

/// A PetscSF, through which all data between ranks moves. Each leaf, an entry of an array on this rank, is a
/// copy of a root, an entry of an array on any rank. Everything is collective.
class StarForest {
 public:
  struct Leaf {
    std::ptrdiff_t entry;
    int rank;
    std::ptrdiff_t root;
  };

  /// An entry is `width` doubles long, and this rank's array of roots has `roots` entries.
  StarForest(const Communicator& comm, int width, std::ptrdiff_t roots, std::span<const Leaf> leaves);
  StarForest(const StarForest&) = delete;
  StarForest& operator=(const StarForest&) = delete;
  ~StarForest();

  /// The messages of several pairs of arrays travel at once. An array may hold both its roots and its leaves.
  void to_leaves(std::span<const double* const> roots, std::span<double* const> leaves) const;
  /// The reverse, for roots that have one leaf each.
  void to_roots(std::span<const double* const> leaves, std::span<double* const> roots) const;

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
};

}  // namespace fvfeec
