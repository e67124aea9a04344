#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <string>

#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// What one solve needs beyond the solver's own tolerance.
struct Demand {
  /// The most that may be left, unless the user gave the tolerance.
  double residual = std::numeric_limits<double>::infinity();
  /// The loosest relative tolerance, whatever the user gave.
  double rtol = 1;
  /// The operator is so like that of this solver's last solve that what was set up for that may serve again.
  bool resembles_last = false;
};

/// PETSc's conjugate gradients on a matrix-free operator, from a first guess of zero: terms solve for a
/// correction, with the residual of their own first guess as the right-hand side.
class SpdSolver {
 public:
  using Log = std::function<void(const std::string&)>;

  struct Outcome {
    bool converged = false;
    int iterations = 0;
    std::string reason;       ///< PETSc's, if it did not converge
    double goal = 0;          ///< the relative tolerance that was used, times the norm of the right-hand side
    bool indefinite = false;  ///< it met a direction of negative curvature
  };

  /// A solver that runs within another's operator needs memory of its own.
  enum class Memory { shared, own };

  /// `name` is the options prefix, as in -alfven_ksp_rtol; `rtol` is that option's default, which is
  /// tightened for a stiff operator that feeds its residual back.
  SpdSolver(const Grid& grid, const std::string& name, int components, double rtol, Log log,
            Memory memory = Memory::shared);
  SpdSolver(const SpdSolver&) = delete;
  SpdSolver& operator=(const SpdSolver&) = delete;
  ~SpdSolver();

  /// Whether the user gave any option under its prefix.
  bool has_options() const;

  /// Packed vectors. Solvers may share their memory: fill one, solve and read the other, with no other solve
  /// in between. A solve spoils its right-hand side.
  double* rhs();
  const double* solution() const;

  /// Stops when the 2-norm of the unpreconditioned residual has fallen by rtol, or below `negligible`.
  Outcome solve(const LinearOperator& matrix, double negligible, const Demand& demand = {});

 private:
  class Implementation;
  std::unique_ptr<Implementation> self_;
};

}  // namespace fvfeec
