#include "time/stepper.hpp"

#include <gtest/gtest.h>

#include "initial/make_state.hpp"
#include "mesh/array_pool.hpp"
#include "state/derived.hpp"
#include "support/grids.hpp"

namespace fvfeec::test {
namespace {

constexpr Gas kGas{.viscosity = 1e-3, .conductivity = 1e-3, .resistivity = 1e-2};

State rough_state(const Grid& grid) {
  Primitive primitive(grid);
  randomise(primitive.rho, 1, 1, 0.2);
  randomise(primitive.p, 2, 2, 0.2);
  for (int axis = 0; axis < 3; ++axis) randomise(primitive.u[axis], 3 + axis, 0.1, 0.2);
  primitive.B.fill(0.4);
  auto potential = random_field<EdgeField>(grid, 6);
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(grid.box(1), [&](const Index3& at) { potential[axis][at] *= 0.01; });
  }
  add_curl(potential, primitive.B);
  primitive.scalar_names = {"dye"};
  randomise(primitive.scalars.emplace_back(grid), 7);
  return make_state(kGas, std::move(primitive));
}

/// Fills the pool with arrays of NaN, so that a term that reads a ghost it has not set spoils the result.
void poison_pool(const Grid& grid) {
  std::vector<NodeField> arrays;
  for (int n = 0; n < 80; ++n) arrays.emplace_back(grid).fill(std::nan(""));
}

Scheme with_everything() {
  Scheme scheme = Scheme::paper();
  scheme.cfl = 0.4;
  scheme.method = {.reconstruction = Reconstruction::minmod,
                   .flux = Flux::rusanov,
                   .rusanov_speed = Speed::mhd,
                   .cross_product = CrossProduct::orthogonal,
                   .theta_b = 0.7,
                   .theta_p = 0.8,
                   .theta_eta = 0.6,
                   .c_h = 0.1,
                   .c_eta = 0.1,
                   .picard_b = 1,
                   .picard_p = 1};
  scheme.dt_speed = Speed::mhd;
  return scheme;
}

/// A step so long that gas, field and resistivity are all stiff. The gas is slow, and the state smooth.
Totals after_long_steps(const GridSpec& spec, CrossProduct product, const Communicator& comm,
                        Totals& before) {
  constexpr Gas kStiff{.resistivity = 30};
  const Grid grid(spec, comm);
  poison_pool(grid);
  Primitive primitive(grid);
  randomise(primitive.rho, 1, 1, 0.2);
  primitive.p.fill(1e4);
  for (int axis = 0; axis < 3; ++axis) randomise(primitive.u[axis], 3 + axis, 0, 0.01);
  primitive.B.fill(40);
  add_curl(random_field<EdgeField>(grid, 6), primitive.B);
  const double dt = 0.1 * spec.smallest_spacing();
  Stepper stepper(kStiff, {.method = {.cross_product = product}, .fixed_dt = dt}, {},
                  make_state(kStiff, std::move(primitive)));
  before = stepper.totals();
  for (int step = 0; step < 2; ++step) {
    poison_pool(grid);
    stepper.advance(1);
    EXPECT_EQ(stepper.last_step().retry_causes, decltype(StepReport::retry_causes){});
    EXPECT_GT(stepper.last_step().courant, 10);
  }
  return stepper.totals();
}

Totals after_steps(const GridSpec& spec, const Scheme& scheme, const Communicator& comm, Totals& before) {
  const Grid grid(spec, comm);
  poison_pool(grid);
  Stepper stepper(kGas, scheme, {}, rough_state(grid));
  before = stepper.totals();
  for (int step = 0; step < 4; ++step) {
    poison_pool(grid);
    stepper.advance(1);
    EXPECT_EQ(stepper.last_step().retries, 0);
    for (const double rate : stepper.last_step().entered.energy) EXPECT_TRUE(std::isfinite(rate));
  }
  return stepper.totals();
}

class Steps : public testing::TestWithParam<GridSpec> {};

TEST_P(Steps, ConserveAndDoNotDependOnTheRanks) {
  const GridSpec& spec = GetParam();
  for (const Scheme& scheme : {Scheme{}, Scheme::paper(), with_everything()}) {
    Totals before;
    const Totals alone = after_steps(spec, scheme, Communicator(MPI_COMM_SELF), before);
    const Totals after = after_steps(spec, scheme, Communicator(), before);
    EXPECT_NEAR(after.kinetic, alone.kinetic, 1e-5 * alone.kinetic);
    EXPECT_NEAR(after.magnetic, alone.magnetic, 1e-5 * alone.magnetic);
    EXPECT_LT(after.max_div_b, 1e-13);
    if (spec.has(BoundaryKind::outflow)) continue;
    EXPECT_NEAR(after.mass, before.mass, 1e-14);
    EXPECT_NEAR(after.energy, before.energy, 1e-14);
    if (!spec.all_periodic()) continue;
    for (int axis = 0; axis < 3; ++axis) {
      EXPECT_NEAR(after.momentum[axis], before.momentum[axis], 1e-14);
      EXPECT_NEAR(after.mean_B[axis], before.mean_B[axis], 1e-14);
    }
  }
}

TEST_P(Steps, ThatAreStiffDoTheSameWithEachProduct) {
  const GridSpec& spec = GetParam();
  if (spec.active_axes() > 1 && spec.has(BoundaryKind::outflow) && Communicator().size() > 1)
    GTEST_SKIP() << "solves within solves take a minute on ranks that share a core";
  for (const CrossProduct product :
       {CrossProduct::standard, CrossProduct::orthogonal, CrossProduct::balanced}) {
    Totals before;
    const Totals alone = after_long_steps(spec, product, Communicator(MPI_COMM_SELF), before);
    const Totals after = after_long_steps(spec, product, Communicator(), before);
    EXPECT_NEAR(after.kinetic, alone.kinetic, 1e-2 * alone.kinetic);
    EXPECT_LT(after.max_div_b, 1e-11);
    if (spec.has(BoundaryKind::outflow)) continue;
    EXPECT_NEAR(after.energy, before.energy, 1e-13 * before.energy);
    for (int axis = 0; axis < 3 && spec.all_periodic(); ++axis)
      EXPECT_NEAR(after.momentum[axis], before.momentum[axis], 1e-12);
  }
}

INSTANTIATE_TEST_SUITE_P(Periodic, Steps, testing::ValuesIn(periodic_boxes()));
INSTANTIATE_TEST_SUITE_P(Bounded, Steps, testing::ValuesIn(bounded_boxes()));

TEST(Stepper, TakesNoNewArraysAfterTheFirstStep) {
  const Grid grid(box_of({11, 9, 1}));
  Stepper stepper(kGas, {}, {}, rough_state(grid));
  stepper.advance(1);
  const std::size_t arrays = grid.pool().allocated();
  for (int step = 0; step < 3; ++step) stepper.advance(1);
  EXPECT_EQ(grid.pool().allocated(), arrays);
}

}  // namespace
}  // namespace fvfeec::test
