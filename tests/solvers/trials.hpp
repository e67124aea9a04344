#pragma once

#include <gtest/gtest.h>

#include "solvers/preconditioner.hpp"
#include "systems.hpp"

// What is asked of a preconditioner.
namespace fvfeec::test {

inline int iterations(const System& system, const char* pc_type, double rtol) {
  const Options options{{"pc_type", pc_type}};
  SpdSolver solver(system.grid, "test", system.components, rtol, {});
  const Values rhs = system.random_vector(1);
  const SpdSolver::Outcome outcome = system.solve(solver, rhs);
  EXPECT_TRUE(outcome.converged) << outcome.reason;
  EXPECT_LT(system.residual(rhs, solver.solution()), 1.01 * rtol);
  return outcome.iterations;
}

inline Preconditioning chosen(const System& system) {
  KrylovOptions options;
  options.rtol = 1e-3;
  Preconditioner preconditioner(system.grid, system.components, options, *Workspace::of(system.grid));
  preconditioner.prepare(system.matrix);
  return preconditioner.chosen();
}

inline void expect_symmetric_positive(const System& system, Preconditioning kind) {
  KrylovOptions options;
  options.rtol = 1e-3;
  options.wanted = kind;
  Workspace workspace(system.grid);
  Preconditioner preconditioner(system.grid, system.components, options, workspace);
  preconditioner.prepare(system.matrix);
  const Values x = system.random_vector(10);
  const Values y = system.random_vector(20);
  Values mx(x.size());
  Values my(x.size());
  preconditioner.apply(x.data(), 1, mx.data());
  preconditioner.apply(y.data(), 1, my.data());
  EXPECT_GT(system.dot_by_volume(x, mx), 0);
  EXPECT_NEAR(system.dot_by_volume(y, mx), system.dot_by_volume(x, my), 1e-11 * system.dot_by_volume(x, mx));
}

}  // namespace fvfeec::test
