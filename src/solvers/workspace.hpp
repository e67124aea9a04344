#pragma once

#include <memory>

#include "mesh/aligned_buffer.hpp"
#include "mesh/grid.hpp"

namespace fvfeec {

class FourierInverse;
class NestedInverse;
class Preconditioner;
class ProfileInverse;

/// The memory that all solvers on a grid share, since only one solves at a time. Nothing is allocated before
/// it is asked for.
class Workspace {
 public:
  /// The right-hand side, which becomes the residual, the solution, and two more for KSPCG.
  static constexpr int kVectors = 4;
  static constexpr int kMostComponents = 3;

  static std::shared_ptr<Workspace> of(const Grid& grid);

  explicit Workspace(const Grid& grid);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  double* vector(int number);
  FourierInverse& fourier();
  ProfileInverse& profile();
  NestedInverse& nested();
  /// Its ghosts beyond the sides must be zero, which a value that is not finite would spoil for good.
  void discard_nested();

  /// Whose operator the profile inverse holds.
  const Preconditioner* profile_user = nullptr;

 private:
  const Grid& grid_;
  AlignedBuffer vectors_;
  std::unique_ptr<FourierInverse> fourier_;
  std::unique_ptr<ProfileInverse> profile_;
  std::unique_ptr<NestedInverse> nested_;
};

}  // namespace fvfeec
