#include "formula/state_sampler.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "formula/table.hpp"
#include "initial/initial_state.hpp"
#include "parallel/error.hpp"

namespace fvfeec::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::ThrowsMessage;

constexpr double kHalfCell = 1.0 / 16;

Config config_with(std::vector<std::string> words) {
  words.insert(words.begin(),
               {"-grid", "8,8", "-bc_x", "wall", "-bc_y", "outflow", "-t_end", "1", "-cv", "3"});
  return read_config(words);
}

/// Linear in x and y, but for ux. T is p/(2 rho), and J is (3, -2, 5). The resistivity lets the gas slip.
class StateSampler : public testing::Test {
 protected:
  double error(const Formula& formula, Stagger stagger, const std::function<double(double, double)>& exact) {
    Array values(grid, stagger);
    sample_state_formula(formula, law, state, 7, values);
    double worst = 0;
    for_each_index(values.owned(), [&](const Index3& at) {
      const Real3 position = grid.position(at, stagger);
      worst = std::max(worst, std::abs(values[at] - exact(position[0], position[1])));
    });
    return grid.comm().max(worst);
  }

  Formula compile(const std::string& text) {
    return book.compile_with_state({"heating", text, "case.opts:3"});
  }

  Config config =
      config_with({"-rho",        "1 + x", "-p",           "2 + y", "-ux",       "x^2", "-uy",
                   "3*x",         "-bx",   "-y",           "-by",   "4*x",       "-bz", "2*x + 3*y",
                   "-scalar_dye", "x - y", "-resistivity", "1 + x", "-scalar_T", "99"});
  GasLaw law{config.gas};
  Grid grid{config.grid};
  std::vector<std::string> warnings;
  State state = initial_state(config, grid, warnings);
  std::shared_ptr<Table> table = std::make_shared<Table>(GivenOption{"table_f", "f.csv", ""},
                                                         std::vector{0.0, 2.0}, std::vector{0.0, 4.0});
  FormulaBook book{{{"let_hot", "2*T", ""}, {"let_uz", "5", ""}}, config.scalar_names, {{"f", table}}};
};

TEST_F(StateSampler, TakesEachNameAtTheNodes) {
  EXPECT_LT(
      error(compile("rho*p + t + x"), kNode, [](double x, double y) { return (1 + x) * (2 + y) + 7 + x; }),
      1e-14);
  EXPECT_LT(error(compile("uy*dye"), kNode, [](double x, double y) { return 3 * x * (x - y); }), 1e-14);
  EXPECT_LT(error(compile("x*y"), kNode, [](double x, double y) { return x * y; }), 1e-14);
  EXPECT_LT(error(compile("x*(1 - x)*y*(1 - y)*(bx + 2*by + 3*bz)"), kNode,
                  [](double x, double y) { return x * (1 - x) * y * (1 - y) * (14 * x + 8 * y); }),
            1e-14);
}

TEST_F(StateSampler, PrefersALetToABuiltInNameAndThatToAScalar) {
  EXPECT_LT(error(compile("hot + uz"), kNode, [](double x, double y) { return (2 + y) / (1 + x) + 5; }),
            1e-14);
  EXPECT_FALSE(compile("uz").uses_state());
}

TEST_F(StateSampler, HasTheWholeCurrentOnSidesAndInCorners) {
  EXPECT_LT(error(compile("jx + 10*jy + 100*jz"), kNode, [](double, double) { return 483.0; }), 1e-11);
}

TEST_F(StateSampler, TakesAnEdgesOwnVelocityAsItIsAndAveragesTheRest) {
  EXPECT_LT(error(compile("ux + rho*uy"), edge(0), [](double x, double) { return x * x + (1 + x) * 3 * x; }),
            1e-14);
  EXPECT_LT(error(compile("T"), edge(0),
                  [](double x, double y) {
                    return (2 + y) / 4 * (1 / (1 + x - kHalfCell) + 1 / (1 + x + kHalfCell));
                  }),
            1e-14);
  EXPECT_LT(error(compile("p*dye"), edge(2), [](double x, double y) { return (2 + y) * (x - y); }), 1e-14);
}

TEST_F(StateSampler, RaisesAFaultInOneCornerOnEveryRank) {
  Array values(grid, kNode);
  EXPECT_THAT(
      [&] { sample_state_formula(compile("1/(5 - rho - p)"), law, state, 7, values); },
      ThrowsMessage<RunError>(HasSubstr(
          "case.opts:3: -heating: \"1/(5 - rho - p)\" is not finite at x = 1, y = 1, t = 7, where p = 3")));
}

TEST_F(StateSampler, KeepsAllButTheGasForTrials) {
  const Source::OfGas heat =
      as_function_of_gas(compile("rho + 10*p + 100*hot + dye*uy + t*x"), law, state, 7);
  state.m.fill(0);
  state.scalars.back().fill(0);
  for_each_index(grid.box(), [&](const Index3& at) {
    const auto [x, y, z] = grid.position(at);
    EXPECT_NEAR(heat(at, 4, 8), 284 + (x - y) * 3 * x + 7 * x, 1e-12);
  });
}

TEST_F(StateSampler, ReportsATableOutOfRangeOnceAndNotForATrial) {
  TableWatch watch({{"f", table}});
  const Formula formula = compile("f(p*rho)");
  EXPECT_EQ(as_function_of_gas(compile("f(9*p)"), law, state, 0)({0, 0, 0}, 1, 50), 4);
  EXPECT_THAT(watch.take_warnings(grid.comm()), IsEmpty());
  EXPECT_EQ(error(formula, kNode, [](double, double) { return 4.0; }), 0);
  EXPECT_THAT(watch.take_warnings(grid.comm()),
              ElementsAre(HasSubstr("-table_f: f(6) at t = 7 is outside the table's range, from 0 to 2")));
  EXPECT_EQ(error(formula, kNode, [](double, double) { return 4.0; }), 0);
  EXPECT_THAT(watch.take_warnings(grid.comm()), IsEmpty());
}

TEST(MakeSources, SaysWhatEachDependsOn) {
  const Config config = config_with({"-rho", "1", "-p", "1", "-viscosity", "2/4", "-resistivity", "jz^2",
                                     "-drag", "3", "-heating", "-T*t", "-gx", "-ux", "-ey", "x"});
  const Grid grid(config.grid);
  const Sources sources = make_sources(config, grid);
  EXPECT_TRUE(config.gas.viscosity == 0.5 && !sources.viscosity);
  EXPECT_TRUE(sources.resistivity && sources.resistivity->of_state && !sources.resistivity->of_gas);
  EXPECT_TRUE(sources.drag.kind() == Source::Kind::constant && sources.drag.constant == 3);
  EXPECT_EQ(sources.drag.label, "command line: -drag");
  EXPECT_TRUE(sources.heating.of_gas && sources.heating.depends_on_time && !sources.heating.depends_on_flow);
  EXPECT_TRUE(sources.acceleration[0].depends_on_flow && !sources.acceleration[0].depends_on_time);
  EXPECT_EQ(sources.electric_field[1].kind(), Source::Kind::field);
}

TEST(MakeSources, GivesAnIsothermalSideItsPressure) {
  const Config config = config_with({"-bc_x", "fixed", "-rho", "1", "-eos", "isothermal", "-sound_speed",
                                     "1 + x + t", "-fixed_rho_x_high", "2 + y"});
  const Grid grid(config.grid);
  const SideSource p = make_sources(config, grid).sides[side_number(0, 1)].p;
  EXPECT_TRUE(p.depends_on_time);
  EXPECT_EQ(p.at({0, 4, 0}, kNode, 1), 2.5 * 9);
}

}  // namespace
}  // namespace fvfeec::test
