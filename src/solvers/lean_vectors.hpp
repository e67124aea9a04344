#pragma once

#include <petscvec.h>

#include <deque>
#include <optional>

#include "parallel/handle.hpp"
#include "solvers/workspace.hpp"

namespace fvfeec {

/// The vectors of a KSPCG that nothing else reads, with operations that spare it half its passes over memory:
/// a copy moves the array, a zero is not written, and an inner product comes from the pass that wrote one of
/// its factors. All lie in the shared workspace. To read a vector that was copied from is an error.
class LeanVectors {
 public:
  LeanVectors(const Grid& grid, int components, Workspace& workspace);
  LeanVectors(const LeanVectors&) = delete;
  LeanVectors& operator=(const LeanVectors&) = delete;
  ~LeanVectors() = default;

  Vec rhs() const { return rhs_; }
  Vec solution() const { return solution_; }

  /// Before each solve, whose right-hand side is vector 0 of the workspace.
  void begin();
  const double* solution_values() { return read(slots_[1]); }

  /// This rank's part of x . y, which holds until the next change of any vector.
  void remember(Vec x, Vec y, std::optional<double> product);

 private:
  enum class Content { nothing, zeros, values };
  struct Slot {
    LeanVectors* owner;
    double* array;
    Content content;
    Handle<PetscContainer, PetscContainerDestroy> link;
  };
  struct Product {
    const Slot* x = nullptr;
    const Slot* y = nullptr;
    double value = 0;
  };
  struct Operations;

  static Slot& slot_of(Vec vector);
  Vec make();
  double* read(Slot& slot) const;
  double* write(Slot& slot);
  double dot(Slot& x, Slot& y) const;

  Communicator comm_;
  std::ptrdiff_t size_;
  Workspace& workspace_;
  std::deque<Slot> slots_;
  Product known_;
  Handle<Vec, VecDestroy> rhs_;
  Handle<Vec, VecDestroy> solution_;
};

}  // namespace fvfeec
