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
  StarForest(StarForest&&) noexcept;
  StarForest& operator=(StarForest&&) noexcept;
  ~StarForest();

  /// Copies the roots to their leaves. Messages of several arrays may be under way at once.
  void begin_to_leaves(const double* roots, double* leaves) const;
  void end_to_leaves(const double* roots, double* leaves) const;
  /// The reverse, for roots that have one leaf each.
  void begin_to_roots(const double* leaves, double* roots) const;
  void end_to_roots(const double* leaves, double* roots) const;

 private:
  struct Handles;
  std::unique_ptr<Handles> handles_;
};

}  // namespace fvfeec
