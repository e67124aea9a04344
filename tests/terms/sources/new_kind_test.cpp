// The new source of docs/contributing.md.

#include <gtest/gtest.h>

#include <cmath>

#include "drag.hpp"
#include "simulation.hpp"
#include "terms/sources/kinds.hpp"

namespace fvfeec::test {
namespace {

class NewSource : public testing::Test {
 protected:
  void SetUp() override { source_kinds().push_back(source_kind<Drag>("friction", "The rate of a drag.")); }
  void TearDown() override { source_kinds().pop_back(); }

  /// The largest error of a flow across x, which should be exp(-exponent) at t = 1.
  static double error(std::vector<std::string> words, double (*exponent)(double x)) {
    words.insert(words.end(), {"-grid", "16", "-rho", "2", "-p", "1e8", "-uy", "1", "-t_end", "1"});
    Simulation simulation(words);
    const double energy = simulation.totals().energy;
    simulation.advance_to(1);
    EXPECT_NEAR(simulation.totals().energy, energy, 1e-13 * energy);
    const NodeVectorField u = simulation.velocity();
    double worst = 0;
    for_each_index(u.y.owned(), [&](const Index3& at) {
      worst = std::max(worst, std::abs(u.y[at] - std::exp(-exponent(simulation.grid().position(at)[0]))));
    });
    return simulation.grid().comm().max(worst);
  }
};

TEST_F(NewSource, LimitsTheStepByItself) {
  EXPECT_LT(error({"-friction", "1"}, [](double /*x*/) { return 1.0; }), 2e-3);
}

TEST_F(NewSource, IsOfSecondOrderAsAFieldOfPlaceAndTime) {
  const auto with_step = [](const char* dt) {
    return error({"-friction", "(1 + cos(2*pi*x))*t", "-dt", dt},
                 [](double x) { return 0.5 * (1 + std::cos(2 * M_PI * x)); });
  };
  EXPECT_NEAR(std::log2(with_step("0.05") / with_step("0.025")), 2, 0.2);
}

}  // namespace
}  // namespace fvfeec::test
