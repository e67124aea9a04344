#include <gtest/gtest.h>

#include <numeric>

#include "sides/conducting.hpp"
#include "sides/side_start.hpp"
#include "solvers/volume_weights.hpp"
#include "support/mapped_grids.hpp"
#include "terms/diffusion/node_operator.hpp"
#include "terms/resistivity/resistive_operator.hpp"
#include "terms/stages/linear_systems.hpp"
#include "terms/waves/acoustic_operator.hpp"
#include "terms/waves/force_operator.hpp"

namespace fvfeec::test {
namespace {

/// x . A y = y . A x, and x . A x is more than the least that the mass term gives.
void expect_symmetric_positive(const Grid& grid, const LinearOperator& per_volume, int components,
                               double least_mass, double tolerance = 1e-13) {
  VolumeWeighted matrix(grid, components);
  matrix.take(per_volume);
  const auto random_vector = [&](std::uint64_t seed) {
    std::vector<double> values;
    for (int axis = 0; axis < components; ++axis) {
      for_each_index(grid.box(),
                     [&](const Index3& at) { values.push_back(noise(seed + axis, global_index(grid, at))); });
    }
    return values;
  };
  const auto dot = [&](const std::vector<double>& a, const std::vector<double>& b) {
    return grid.comm().sum(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
  };
  for (std::uint64_t seed = 10; seed < 50; seed += 10) {
    const std::vector<double> x = random_vector(seed);
    const std::vector<double> y = random_vector(seed + 5);
    std::vector<double> ax(x.size());
    std::vector<double> ay(x.size());
    matrix.apply(x.data(), ax.data());
    matrix.apply(y.data(), ay.data());
    EXPECT_NEAR(dot(y, ax), dot(x, ay), tolerance * dot(x, ax));
    std::vector<double> weighed = x;
    matrix.weigh(weighed.data());
    EXPECT_GT(dot(x, ax), least_mass * dot(x, weighed));
  }
}

/// The same boxes, with every other wall insulating.
std::vector<GridSpec> insulating(std::vector<GridSpec> boxes) {
  for (GridSpec& box : boxes) {
    for (int axis = 0; axis < 3; ++axis) {
      Boundary& side = box.boundary[axis][1 - axis % 2];
      side.holds_field = side.traits().impermeable;
    }
  }
  return boxes;
}

/// A stage of a gas at rest, for the dashpots of the open sides.
class RestingStage {
 public:
  RestingStage(const NodeField& positive, const FaceField& B, double dt)
      : state_(B.grid()),
        u_(B.grid()),
        given_(B.grid(), {}, 0),
        stage_{fluid_, method_, dt,  dt,       state_,
               state_, state_,  u_,  positive, nullptr,
               given_, dt,      &u_, seen_,    StageKind::coupled} {
    state_.rho.copy_from(positive);
    state_.p.copy_from(positive);
    state_.B.copy_from(B);
    u_.fill(0);
    prepare_side_memory(fluid_.law, Constraints(0, B), u_, false, state_);
  }

  StageSides sides() const { return StageSides(stage_); }

 private:
  Fluid fluid_{Gas{}};
  Method method_;
  Survey seen_;
  State state_;
  EdgeField u_;
  SideValues given_;
  Stage stage_;
};

class Operators : public testing::TestWithParam<GridSpec> {
 protected:
  Operators() {
    randomise(positive, 1, 3);
    for (int axis = 0; axis < 3; ++axis) randomise(positive_on_edges[axis], 2 + axis, 3);
    fill_ghosts(kGhostWidth, {positive, positive_on_edges});
  }

  const Grid grid{GetParam()};
  NodeField positive{grid};
  EdgeField positive_on_edges{grid};
};

TEST_P(Operators, AlfvenicIsSymmetricPositiveDefinite) {
  const auto B = random_field<FaceField>(grid, 7);
  const RestingStage stage(positive, B, 30);
  StageSides sides = stage.sides();
  for (const double resistivity : {0.0, 0.1}) {  // with and without line tying
    const Constraints constraints(resistivity, B);
    const BoundaryRows rows = BoundaryRows::for_edges(grid, constraints);
    for (const CrossProduct kind : {CrossProduct::standard, CrossProduct::orthogonal}) {
      const FieldProduct product(B, kind);
      expect_symmetric_positive(grid, AlfvenicOperator(positive, product, 30, constraints, rows, &sides), 3,
                                4);
    }
  }
}

TEST_P(Operators, TheWholeForceIsSymmetric) {
  constexpr double kDt = 0.02;
  const auto B = random_field<FaceField>(grid, 7);
  auto J = random_field<EdgeField>(grid, 11);
  auto push = random_field<EdgeField>(grid, 14);
  clear_conducting_sides(J);
  clear_sides(&SideTraits::impermeable, J);
  fill_ghosts(kGhostWidth, {J, {push, Beyond::flow}});
  const ForceOperator::Gradients gradients{J, push, positive};
  const RestingStage stage(positive, B, kDt);
  StageSides sides = stage.sides();
  for (const double resistivity : {0.0, 10.0}) {
    const Constraints constraints(resistivity, B);
    LinearSystems systems(grid, constraints, 1e-10, {});
    const Diffusion diffusion(grid, Coefficient(resistivity), kDt, systems.face_rows,
                              systems.inner_resistive);
    const WallFriction friction(constraints, positive, kDt);
    for (const CrossProduct kind :
         {CrossProduct::standard, CrossProduct::orthogonal, CrossProduct::balanced}) {
      const FieldProduct product(B, kind);
      for (const auto* lower_order : {&gradients, static_cast<decltype(&gradients)>(nullptr)}) {
        const ForceOperator matrix(
            positive, product, kDt, constraints, systems.edge_rows,
            {&positive, lower_order, resistivity > 0 ? &diffusion : nullptr, &friction, &sides});
        expect_symmetric_positive(grid, matrix, 3, 0.1, resistivity > 0 ? 1e-11 : 1e-13);
      }
    }
  }
}

TEST_P(Operators, TheViscousStressIsSymmetricPositiveDefinite) {
  const auto B = random_field<FaceField>(grid, 7);
  const Constraints constraints(0.1, B);
  const BoundaryRows rows = BoundaryRows::for_edges(grid, constraints);
  const FieldProduct product(B, CrossProduct::standard);
  const State state(grid);
  // Along an open side it is symmetric only as far as the viscosity is uniform.
  const Source varying{[&](Array& values, double /*time*/) { values.copy_from(positive); }};
  const Coefficient viscosity(grid.spec().any_side(&SideTraits::open) ? Source{.constant = 3} : varying,
                              state, 0);
  const ForceOperator::Viscous viscous{viscosity, positive, false};
  expect_symmetric_positive(
      grid, ForceOperator(positive, product, 1, constraints, rows, {.viscous = &viscous}), 3, 1);
}

TEST_P(Operators, ConductionIsSymmetricPositiveDefinite) {
  Conductance conductance(grid);
  conductance.set_isotropic(1e-3, positive, positive);
  conductance.set_parallel(1, positive, positive, random_field<FaceField>(grid, 7));
  expect_symmetric_positive(grid, NodeOperator(positive, conductance, GivenNodes(grid, true)), 1, 1);
}

TEST_P(Operators, AcousticIsSymmetricPositiveDefinite) {
  for (const Side& side : grid.sides()) {
    for_each_index(grid.box(1).plane(side.axis, side.inner + side.outward),
                   [&](const Index3& at) { positive_on_edges[side.axis][at] = 0; });
  }
  expect_symmetric_positive(grid, AcousticOperator(positive, positive_on_edges), 1, 4);
}

TEST_P(Operators, ResistiveIsSymmetricPositiveDefinite) {
  const BoundaryRows rows = BoundaryRows::for_faces(grid);
  expect_symmetric_positive(grid, ResistiveOperator(grid, {2, nullptr}, 0.3, rows), 3, 1);
  expect_symmetric_positive(grid, ResistiveOperator(grid, {2, &positive_on_edges}, 0.3, rows), 3, 1);
}

INSTANTIATE_TEST_SUITE_P(Periodic, Operators, testing::ValuesIn(periodic_boxes()));
INSTANTIATE_TEST_SUITE_P(Bounded, Operators, testing::ValuesIn(bounded_boxes()));
INSTANTIATE_TEST_SUITE_P(Insulating, Operators, testing::ValuesIn(insulating(bounded_boxes())));
INSTANTIATE_TEST_SUITE_P(Mapped, Operators, testing::ValuesIn(mapped_boxes()));
INSTANTIATE_TEST_SUITE_P(MappedInsulating, Operators, testing::ValuesIn(insulating(mapped_boxes())));

}  // namespace
}  // namespace fvfeec::test
