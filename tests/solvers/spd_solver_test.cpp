#include <gtest/gtest.h>

#include "solvers/assembly.hpp"
#include "systems.hpp"

namespace fvfeec::test {
namespace {

class Solver : public testing::Test {
 protected:
  const Systems systems{box_of({13, 11, 1}), 3, 10};
  const System system = systems.acoustic();
  Values rhs = system.random_vector(1);

  SpdSolver::Outcome solve(double negligible = 0) {
    SpdSolver solver(system.grid, "test", 1, 1e-6, {});
    return system.solve(solver, rhs, negligible);
  }
};

TEST_F(Solver, SharedWorkVectorsRepeatPetscsOwn) {
  for (const System& each : systems.all()) {
    const Values b = each.random_vector(2);
    const auto solution_with = [&](const Options& /*options*/) {
      SpdSolver solver(each.grid, "test", each.components, 0.1, {});
      each.solve(solver, each.random_vector(7));  // nothing of an earlier solve may remain
      EXPECT_GT(each.solve(solver, b).iterations, 1);
      return Values(solver.solution(), solver.solution() + b.size());
    };
    const Values shared = solution_with({{"pc_type", "diagonal"}});
    const Values ordinary = solution_with({{"pc_type", "jacobi"}});
    for (std::size_t n = 0; n < b.size(); ++n) EXPECT_NEAR(shared[n], ordinary[n], 1e-6);
  }
}

TEST_F(Solver, ANegligibleRightHandSideGivesZeros) {
  SpdSolver solver(system.grid, "test", 1, 1e-6, {});
  const Values zeros(rhs.size());
  for (const auto& [small, negligible] : {std::pair{rhs, 1e3}, std::pair{zeros, 0.0}}) {
    EXPECT_GT(system.solve(solver, rhs).iterations, 0);
    const SpdSolver::Outcome outcome = system.solve(solver, small, negligible);
    EXPECT_TRUE(outcome.converged);
    EXPECT_EQ(outcome.iterations, 0);
    EXPECT_EQ(Values(solver.solution(), solver.solution() + rhs.size()), zeros);
  }
}

TEST_F(Solver, TooFewIterationsAreAFailure) {
  const Options options{{"ksp_max_it", "1"}};
  EXPECT_EQ(solve().reason, "DIVERGED_ITS");
}

TEST_F(Solver, AMethodThatNeverLooksAtItsResidualIsChecked) {
  {
    const Options options{{"ksp_type", "preonly"}, {"ksp_norm_type", "none"}};
    EXPECT_FALSE(solve().converged);
  }
  const Options options{{"ksp_norm_type", "none"}, {"ksp_max_it", "2"}};
  EXPECT_FALSE(solve().converged);
}

TEST_F(Solver, ANanIsAFailureAndLeavesNoTrace) {
  for (const char* type : {"diagonal", "fft", "multigrid"}) {
    const Options options{{"pc_type", type}};
    SpdSolver solver(system.grid, "test", 1, 1e-6, {});
    Values spoilt = rhs;
    if (system.grid.comm().is_root()) spoilt[0] = std::nan("");
    EXPECT_FALSE(system.solve(solver, spoilt).converged);
    EXPECT_TRUE(system.solve(solver, rhs).converged);
  }
}

TEST_F(Solver, AnySystemOfUnitsServesInSinglePrecision) {
  const Options options{{"pc_type", "fft"}};
  const int iterations = solve().iterations;
  for (const double factor : {0x1p200, 0x1p-400}) {
    for (double& value : rhs) value *= factor;
    EXPECT_NEAR(solve().iterations, iterations, 1);
  }
}

TEST(Tolerance, TightensWithTheStiffnessUnlessGiven) {
  const Systems systems(box_of({64, 1, 1}), 500, 1);
  const auto tolerance = [](const System& system) {
    SpdSolver solver(system.grid, "test", system.components, 1e-3, {});
    const Values rhs = system.random_vector(1);
    return system.solve(solver, rhs).goal / std::sqrt(system.dot(rhs, rhs));
  };
  EXPECT_NEAR(tolerance(systems.acoustic()), 1e-3, 1e-12);
  EXPECT_NEAR(tolerance(systems.alfvenic()), 1e-6, 1e-12);
  EXPECT_NEAR(tolerance(systems.resistive()), 1e-6, 1e-12);
  const Options options{{"ksp_rtol", "0.01"}};
  EXPECT_NEAR(tolerance(systems.alfvenic()), 1e-2, 1e-12);
}

TEST(Assembly, GivesTheOperator) {
  for (const GridSpec& spec : all_boxes()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Systems systems(spec, 3, 10);
    for (const System& system : systems.all()) {
      const auto matrix = assemble(system.grid, system.matrix, system.components);
      const Values x = system.random_vector(3);
      Values y(x.size());
      std::array<Handle<Vec, VecDestroy>, 2> vectors;
      check_petsc(MatCreateVecs(matrix, vectors[0].put(), vectors[1].put()));
      check_petsc(VecPlaceArray(vectors[0], x.data()));
      check_petsc(VecPlaceArray(vectors[1], y.data()));
      check_petsc(MatMult(matrix, vectors[0], vectors[1]));
      for (Vec vector : vectors) check_petsc(VecResetArray(vector));
      EXPECT_LT(system.residual(y, x.data()), 1e-14);
    }
  }
}

}  // namespace
}  // namespace fvfeec::test
