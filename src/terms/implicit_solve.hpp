#pragma once

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "kernel/arithmetic.hpp"
#include "solvers/spd_solver.hpp"
#include "state/retry_cause.hpp"

// What the three implicit terms share.
namespace fvfeec {

/// A step cannot be accepted, and may be tried again. Every rank raises it.
class StepFailure : public std::runtime_error {
 public:
  StepFailure(RetryCause why, const std::string& message) : std::runtime_error(message), cause(why) {}

  RetryCause cause;
};

/// A solver that counts its iterations, and never returns a solution that did not converge.
class CountedSolver {
 public:
  CountedSolver(const Grid& grid, const std::string& name, int components, double rtol,
                const SpdSolver::Log& log, SpdSolver::Memory memory = SpdSolver::Memory::shared)
      : solver_(grid, name, components, rtol, log, memory), name_(name) {}

  bool has_options() const { return solver_.has_options(); }
  double* rhs() { return solver_.rhs(); }

  /// With `rounds_share_goal`, a later solve of the stage stops ten times below the goal of the first, even
  /// if its own residual has not fallen by the tolerance: it starts from a far better guess.
  void begin_stage(bool rounds_share_goal) {
    sets_goal_ = rounds_share_goal;
    enough_ = 0;
  }

  /// Until the next stage, solves also stop at this residual.
  void settle_for(double residual) { enough_ = residual; }

  const double* solve(const LinearOperator& matrix, const Demand& demand = {}) {
    solve_if_needed(matrix, demand);
    return solver_.solution();
  }

  /// Null if the right-hand side is already small enough.
  const double* solve_if_needed(const LinearOperator& matrix, const Demand& demand = {}) {
    const SpdSolver::Outcome outcome = solver_.solve(matrix, std::max(negligible, enough_), demand);
    if (std::exchange(sets_goal_, false)) enough_ = 0.1 * outcome.goal;
    iterations += outcome.iterations;
    if (outcome.indefinite)
      throw StepFailure(RetryCause::curvature, "the " + name_ + " solve met negative curvature");
    if (!outcome.converged) {
      throw StepFailure(RetryCause::solver, "the " + name_ + " solve did not converge (" + outcome.reason +
                                                " after " + std::to_string(outcome.iterations) +
                                                " iterations)");
    }
    return outcome.iterations > 0 ? solver_.solution() : nullptr;
  }

  int iterations = 0;
  double negligible = 0;  ///< a residual of this norm is round-off

 private:
  SpdSolver solver_;
  std::string name_;
  bool sets_goal_ = false;
  double enough_ = 0;
};

/// The theta method's weighted mean of a new and an old field. At theta = 1 it costs nothing.
template <class FieldType>
class Blend {
 public:
  Blend(double theta, const FieldType& old) : theta_(theta), old_(old) {}

  /// Valid on `layers` of ghosts, until the next call or a change of `fresh`.
  const FieldType& of(const FieldType& fresh, int layers) {
    if (theta_ == 1) return fresh;
    const Grid& grid = fresh.grid();
    FieldType& mix = mix_ ? *mix_ : mix_.emplace(grid);
    const auto add = [&](Array& out, const Array& a, const Array& b) {
      add_up(grid.box(layers), out, {theta_, a}, {1 - theta_, b});
    };
    if constexpr (std::is_base_of_v<Array, FieldType>) {
      add(mix, fresh, old_);
    } else {
      for (int axis = 0; axis < 3; ++axis) add(mix[axis], fresh[axis], old_[axis]);
    }
    return mix;
  }

 private:
  double theta_;
  const FieldType& old_;
  std::optional<FieldType> mix_;
};

}  // namespace fvfeec
