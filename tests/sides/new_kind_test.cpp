// The new side of docs/contributing.md.

#include <gtest/gtest.h>

#include "belt.hpp"
#include "sides/kinds.hpp"
#include "simulation.hpp"

namespace fvfeec::test {
namespace {

class NewKind : public testing::Test {
 protected:
  void SetUp() override { side_kinds().push_back(side_kind<Belt>("belt")); }
  void TearDown() override { side_kinds().pop_back(); }
};

TEST_F(NewKind, DrivesCouettesFlow) {
  Simulation simulation(
      {"-grid", "16", "-bc_x", "noslip,belt", "-rho", "1", "-p", "1e6", "-viscosity", "1", "-t_end", "1.2"});
  simulation.advance_to(1.2);
  const NodeVectorField u = simulation.velocity();
  for_each_index(u.y.owned(),
                 [&](const Index3& at) { EXPECT_NEAR(u.y[at], simulation.grid().position(at)[0], 1e-4); });
  EXPECT_NE(simulation.config().resolved.find("-bc_x noslip,belt"), std::string::npos);
}

TEST_F(NewKind, ShearsAStiffFieldAtTheLongStep) {
  Simulation simulation({"-grid", "16,8", "-bc_x", "noslip,belt", "-rho", "1", "-p", "1", "-bx", "300", "-uy",
                         "x", "-dt", "0.01", "-t_end", "0.05"});
  simulation.advance_to(0.05);
  EXPECT_GT(simulation.stepper().last_step().courant, 50);
  EXPECT_NEAR(simulation.totals().mean_B[1], 300 * 0.05, 1e-9);
  EXPECT_LT(simulation.totals().max_div_b, 1e-10);
}

}  // namespace
}  // namespace fvfeec::test
