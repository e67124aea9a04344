#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "mesh/arithmetic.hpp"
#include "solvers/spd_solver.hpp"

// What the three implicit terms share.
namespace fvfeec {

/// A step cannot be accepted, and may be tried again. Every rank raises it.
class StepFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A solver that counts its iterations, and never returns a solution that did not converge.
class CountedSolver {
 public:
  CountedSolver(const Grid& grid, const std::string& name, int components, double rtol,
                const SpdSolver::Log& log)
      : solver_(grid, name, components, rtol, log), name_(name) {}

  double* rhs() { return solver_.rhs(); }

  const double* solve(const LinearOperator& matrix) {
    const SpdSolver::Outcome outcome = solver_.solve(matrix, negligible);
    iterations += outcome.iterations;
    if (!outcome.converged) {
      throw StepFailure("the " + name_ + " solve did not converge (" + outcome.reason + " after " +
                        std::to_string(outcome.iterations) + " iterations)");
    }
    return solver_.solution();
  }

  int iterations = 0;
  double negligible = 0;  ///< a residual of this norm is round-off

 private:
  SpdSolver solver_;
  std::string name_;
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
