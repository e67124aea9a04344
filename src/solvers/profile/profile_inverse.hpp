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
  void prepare(const profile::Model& model, int axis);
  /// Collective. What it leaves in the slots that hold no unknown has no meaning.
  void apply(const double* r, double* z);

 private:
  /// What is kept for each profile axis that has served.
  struct Frame {
    Frame(const Grid& grid, const Metric& metric, int axis)
        : line(grid.spec(), metric, axis), transform(grid, line) {}

    profile::Line line;
    profile::Transform transform;
  };

  const profile::Modes* modes_of(int axis, profile::Family family);

  const Grid& grid_;
  Metric metric_;  ///< by global index
  std::array<std::optional<Frame>, 3> frames_;
  std::map<std::pair<int, profile::Family>, profile::Modes> modes_;

  Frame* frame_ = nullptr;
  std::vector<double> signature_;
  std::vector<profile::Channel> channels_;
  std::deque<profile::WaveSolver> solvers_;
  std::vector<profile::Slot> units_;
  std::vector<profile::Slot> apart_;
  AlignedBuffer factors_;
};

}  // namespace fvfeec
