#pragma once

#include <deque>
#include <map>
#include <optional>

#include "solvers/profile/wave_solver.hpp"

namespace fvfeec {

/// The exact inverse of an operator with its coefficients averaged across one axis. The other axes are
/// transformed, which leaves a banded system for each wave.
class ProfileInverse {
 public:
  explicit ProfileInverse(const Grid& grid) : grid_(grid), metric_(grid.spec()) {}

  /// Collective.
  void prepare(const profile::Model& model, int axis, bool twice);
  /// Collective. What it leaves in the slots that hold no unknown has no meaning.
  void apply(const double* r, double* z);

 private:
  const profile::Modes* modes_of(int axis, profile::Family family);
  /// r may be z.
  void invert_blocks(const double* r, double* z);

  const Grid& grid_;
  Metric metric_;  ///< by global index
  std::array<std::optional<profile::Line>, 3> lines_;
  std::map<std::pair<int, int>, profile::Transform> transforms_;  ///< by profile axis and whole axis
  std::map<std::pair<int, profile::Family>, profile::Modes> modes_;

  const profile::Line* line_ = nullptr;
  profile::Transform* transform_ = nullptr;
  std::vector<double> signature_;
  std::vector<profile::Channel> channels_;
  std::deque<profile::WaveSolver> solvers_;
  std::vector<profile::Slot> units_;
  std::vector<double> defect_;
  std::vector<double> first_pass_;
  std::vector<profile::Slot> apart_;
  AlignedBuffer factors_;
};

}  // namespace fvfeec
