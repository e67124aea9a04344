#include "state/coefficient.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "initial/make_state.hpp"
#include "mesh/array_pool.hpp"
#include "parallel/error.hpp"
#include "state/derived.hpp"
#include "support/grids.hpp"
#include "time/stepper.hpp"

namespace fvfeec::test {
namespace {

constexpr double kPressure = 1e4;
constexpr Gas kGas{.gamma = 2, .cv = kPressure};  // so T = p / (kPressure rho)

GridSpec channel() {
  GridSpec spec{.cells = {16, 1, 1}};
  spec.boundary[0].fill({.kind = BoundaryKind::noslip});
  return spec;
}

State at_rest(const Grid& grid) {
  Primitive primitive(grid);
  primitive.rho.fill(1);
  primitive.p.fill(kPressure);
  primitive.u.fill(0);
  primitive.B.fill(0);
  return make_state(kGas, std::move(primitive));
}

Source of_x(double (*f)(double x)) {
  return {[f](Array& values, double /*time*/) {
    for_each_index(values.owned(), [&](const Index3& at) { values[at] = f(values.grid().position(at)[0]); });
  }};
}

void advance_to(Stepper& stepper, double time) {
  while (stepper.clock().time < time) stepper.advance(time);
}

TEST(Coefficient, AConstantTakesNoArray) {
  const Grid grid(channel());
  const State state(grid);
  const std::size_t arrays = grid.pool().allocated();
  const Coefficient constant({.constant = 3}, state, 0);
  EXPECT_EQ(grid.pool().allocated(), arrays);
  EXPECT_EQ(constant.constant(), 3);
  const Coefficient field(of_x([](double x) { return 1 + x; }), state, 0);
  EXPECT_EQ(field.least(), 1);
  EXPECT_EQ(field.most(), 2);
  EXPECT_THROW(field.constant(), std::logic_error);
}

TEST(Coefficient, AViscosityThatVariesBendsCouettesFlow) {
  GridSpec spec = channel();
  spec.boundary[0][1].velocity = {0, 1, 0};
  const Grid grid(spec);
  Stepper stepper(kGas, {}, {.viscosity = of_x([](double x) { return 1 + x; })}, at_rest(grid));
  advance_to(stepper, 0.7);
  const EdgeField u = edge_velocity(stepper.state());
  for_each_index(u.y.owned(),
                 [&](const Index3& at) { EXPECT_NEAR(u.y[at], std::log2(1 + grid.position(at)[0]), 2e-4); });
}

TEST(Coefficient, AConductivityFollowsTheTemperature) {
  GridSpec spec = channel();
  spec.boundary[0][0].temperature = 1;
  spec.boundary[0][1].temperature = 2;
  const Grid grid(spec);
  const auto temperature = [](const State& state, const Index3& at) {
    return state.p[at] / (kPressure * state.rho[at]);
  };
  const Source kappa{.of_state = [&](Array& values, double /*time*/, const State& state) {
    for_each_index(values.owned(), [&](const Index3& at) { values[at] = kGas.cv * temperature(state, at); });
  }};
  Stepper stepper(kGas, {}, {.conductivity = kappa}, at_rest(grid));
  advance_to(stepper, 1.2);
  // With kappa in proportion to T, it is T^2 that is linear.
  for_each_index(grid.box(), [&](const Index3& at) {
    EXPECT_NEAR(temperature(stepper.state(), at), std::sqrt(1 + 3 * grid.position(at)[0]), 1e-3);
  });
}

TEST(Coefficient, ANegativeOrUndefinedOneStopsTheRun) {
  const Grid grid(channel());
  for (const Source& bad :
       {of_x([](double x) { return x - 0.1; }), of_x([](double x) { return std::sqrt(x - 0.1); })}) {
    Stepper stepper(kGas, {}, {.viscosity = bad}, at_rest(grid));
    EXPECT_THROW(stepper.advance(1), RunError);
    EXPECT_EQ(stepper.clock().step, 0);
  }
}

}  // namespace
}  // namespace fvfeec::test
