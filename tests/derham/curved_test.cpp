#include <gtest/gtest.h>

#include "derham/cross_product.hpp"
#include "derham/strain.hpp"
#include "kernel/loop.hpp"
#include "sides/conducting.hpp"
#include "state/derived.hpp"
#include "state/field_product.hpp"
#include "support/mapped_grids.hpp"
#include "terms/convection/momentum_flux.hpp"
#include "terms/diffusion/viscosity.hpp"
#include "terms/sources/centrifugal_force.hpp"

namespace fvfeec::test {
namespace {

constexpr double kRoundOff = 1e-11;

template <class FieldType, class Value>
FieldType evaluate(const Grid& grid, const Value& value, Beyond rule = Beyond::even) {
  FieldType field(grid);
  compute<Grids::mapped>(grid, grid.box(), set(field, value));
  fill_ghosts(kGhostWidth, {{field, rule}});
  return field;
}

class Curved : public testing::TestWithParam<GridSpec> {
 protected:
  Curved() {
    rigid.fill(0);
    for_each_index(grid.box(),
                   [&](const Index3& at) { rigid[phi][at] = grid.metric().lever(phi, at, edge(phi)); });
    fill_ghosts(kGhostWidth, {{rigid, Beyond::flow}});
  }

  /// It has no divergence, and crosses no side.
  FaceField closed_field(bool axisymmetric) const {
    auto potential = random_field<EdgeField>(grid, 4);
    for (int axis = 0; axis < 3 && axisymmetric; ++axis) {
      for_each_index(grid.box(), [&](const Index3& at) {
        Index3 global = global_index(grid, at);
        global[phi] = 0;
        potential[axis][at] = noise(axis, global);
      });
    }
    fill_ghosts(kGhostWidth, {potential});
    clear_sides(&SideTraits::impermeable, potential);
    return evaluate<FaceField>(grid, curl(potential));
  }

  /// Of a force, over that of its size.
  double torque(const EdgeField& force) const { return inner(force, rigid) / (norm(force) * norm(rigid)); }

  const Grid grid{GetParam()};
  const int phi = grid.spec().azimuth();
  EdgeField rigid{grid};
};

TEST_P(Curved, TheSharesAddUpToTheBox) {
  for (Stagger stagger = kNode; stagger <= kCell; ++stagger) {
    Array ones(grid, stagger);
    ones.fill(1);
    EXPECT_NEAR(inner(ones, ones), grid.spec().cell_count(), kRoundOff);
  }
}

TEST_P(Curved, TheDivergenceOfTheRadiusIsTheDimension) {
  EdgeField radius(grid);
  radius.fill(0);
  for_each_index(grid.box(), [&](const Index3& at) { radius.x[at] = grid.position(at, edge(0))[0]; });
  fill_ghosts(kGhostWidth, {{radius, Beyond::flow}});
  const auto divergence = evaluate<NodeField>(grid, div(radius));
  for_each_index(grid.box(), [&](const Index3& at) {
    const double r = grid.position(at)[0];
    if (r == 0 || (r > grid.spec().lower[0] && r < grid.spec().upper[0])) {
      // The area of a shell is its mean between two nodes, which is h^2 / 12 above that in the middle.
      const auto excess = [&](double middle) { return middle * std::pow(middle - r, 2) / 3; };
      const double upper = grid.position(at, edge(0))[0];
      const double lower = upper - 1 / grid.metric().inverse_length(0, at);
      const double volume = (std::pow(upper, 3) - std::pow(lower, 3)) / 3;
      EXPECT_NEAR(divergence[at], phi == 1 ? 2 : 3 + (excess(upper) - excess(lower)) / volume, kRoundOff);
    }
  });
}

TEST_P(Curved, TheComplexIsExactAndKeepsItsTransposes) {
  const auto p = random_field<NodeField>(grid, 1);
  const auto u = random_field<EdgeField>(grid, 2, Beyond::flow);
  const auto gradient = evaluate<EdgeField>(grid, grad(p), Beyond::flow);
  const auto B = evaluate<FaceField>(grid, curl(u));
  EXPECT_LT(norm(evaluate<FaceField>(grid, curl(gradient))), kRoundOff * norm(gradient));
  EXPECT_LT(norm(divergence(B)), kRoundOff * norm(B));
  EXPECT_NEAR(inner(gradient, u), -inner(p, evaluate<NodeField>(grid, div(u))),
              kRoundOff * norm(gradient) * norm(u));
  // The tangential field vanishes on the sides.
  const auto b = random_field<FaceField>(grid, 3, Beyond::zero);
  const auto J = evaluate<EdgeField>(grid, curl(b));
  EXPECT_NEAR(inner(B, b), inner(u, J), kRoundOff * norm(B) * norm(b));
}

TEST_P(Curved, ThePoyntingFluxClosesTheBudgetAtEachNode) {
  auto E = random_field<EdgeField>(grid, 2);
  clear_sides(&SideTraits::impermeable, E);
  fill_ghosts(2, {{E, Beyond::linear}});
  const FaceField B = closed_field(false);
  const auto change = evaluate<FaceField>(grid, curl(E));
  const auto work = evaluate<EdgeField>(grid, E * curl(B));
  const auto gain = evaluate<NodeField>(grid, dot(B, change) - sum(to_nodes(work)));
  EXPECT_LT(norm(evaluate<NodeField>(grid, div(poynting_flux(E, B)) - gain)), kRoundOff * norm(gain));
}

TEST_P(Curved, RigidRotationBendsNoFieldLine) {
  const FaceField B = closed_field(true);
  for (const CrossProduct kind : {CrossProduct::standard, CrossProduct::orthogonal, CrossProduct::balanced}) {
    EdgeField E(grid);
    FieldProduct(B, kind).electric_field(rigid, grid.box(1), E);
    clear_conducting_sides(E);
    FaceField change(grid);
    change.fill(0);
    add_curl(E, change);
    EXPECT_LT(norm(change), kRoundOff * norm(B)) << name_of(kind);
  }
}

TEST_P(Curved, RigidRotationFeelsNoStress) {
  EdgeField force(grid);
  force.fill(0);
  ViscousStress(Coefficient(1), rigid).add_force(1, force);
  EXPECT_LT(norm(force), kRoundOff * norm(rigid));
}

TEST_P(Curved, ThePressureOfARigidRotationBalancesItExactly) {
  NodeField p(grid);
  for_each_index(grid.box(), [&](const Index3& at) { p[at] = 0.5 * std::pow(rigid[phi][at], 2); });
  fill_ghosts(1, {p});
  const EdgeField outwards = centrifugal_acceleration(rigid);
  EXPECT_LT(norm(evaluate<EdgeField>(grid, outwards - grad(p))), kRoundOff * norm(outwards));
}

TEST_P(Curved, NeitherStressNorFieldExertsATorque) {
  auto u = random_field<EdgeField>(grid, 2, Beyond::flow);
  EdgeField force(grid);
  force.fill(0);
  ViscousStress(Coefficient(1), u).add_force(1, force);
  EXPECT_NEAR(torque(force), 0, kRoundOff);

  const FaceField B = closed_field(false);
  const EdgeField J = find_closed_current(B);
  for (const CrossProduct kind : {CrossProduct::standard, CrossProduct::orthogonal, CrossProduct::balanced}) {
    if (kind == CrossProduct::orthogonal && grid.spec().active(phi)) continue;
    FieldProduct(B, kind).visit(
        [&](const auto& field) { force = evaluate<EdgeField>(grid, lorentz_force(J, field)); });
    EXPECT_NEAR(torque(force), 0, kRoundOff) << name_of(kind);
  }
}

TEST_P(Curved, TheWorkOfAShearIsHeatWhereItIsDone) {
  const auto u = random_field<EdgeField>(grid, 2, Beyond::flow);
  EdgeField around(grid);
  around.fill(0);
  for_each_index(grid.box(2), [&](const Index3& at) { around[phi][at] = u[phi][at] * rigid[phi][at]; });
  if (grid.spec().active(phi)) GTEST_SKIP() << "that flow is no pure shear";
  const ViscousStress stress(Coefficient(1), around);
  Conserved out(grid, 0);
  out.m.fill(0);
  out.energy.fill(0);
  stress.add_force(1, out.m);
  stress.add_work(1, out);
  stress.add_heat(-1, out.energy);
  fill_ghosts(1, {out.m});
  EXPECT_LT(norm(evaluate<NodeField>(grid, out.energy - dot(around, out.m))), kRoundOff * norm(out.energy));
}

INSTANTIATE_TEST_SUITE_P(Turning, Curved, testing::ValuesIn(turning_boxes()));

}  // namespace
}  // namespace fvfeec::test
