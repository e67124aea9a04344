#include <gtest/gtest.h>

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "support/mapped_grids.hpp"

namespace fvfeec::test {
namespace {

constexpr double kRoundOff = 1e-13;

template <class FieldType, class Value>
FieldType evaluate(const Grid& grid, const Value& value) {
  FieldType field(grid);
  compute(grid, grid.box(), set(field, value));
  fill_ghosts(kGhostWidth, {field});
  return field;
}

class Identities : public testing::TestWithParam<GridSpec> {
 protected:
  const Grid grid{GetParam()};
  const NodeField p = random_field<NodeField>(grid, 1);
  const EdgeField u = random_field<EdgeField>(grid, 2);
  const EdgeField v = random_field<EdgeField>(grid, 3);
  const FaceField B = random_field<FaceField>(grid, 4);
  const CellField q = random_field<CellField>(grid, 5);
  const double h = grid.spec().smallest_spacing();
  const double size = inner(u, u);
};

TEST_P(Identities, CurlGradAndDivCurlVanish) {
  const double limit = kRoundOff * std::sqrt(size) / (h * h);
  EXPECT_LT(norm(evaluate<FaceField>(grid, curl(grad(p)))), limit);
  EXPECT_LT(norm(evaluate<CellField>(grid, div(curl(u)))), limit);
  EXPECT_LT(norm(evaluate<EdgeField>(grid, curl(grad(q)))), limit);
  EXPECT_LT(norm(evaluate<NodeField>(grid, div(curl(B)))), limit);
}

TEST_P(Identities, EachWeakOperatorIsATranspose) {
  const double limit = kRoundOff * size / h;
  EXPECT_NEAR(inner(evaluate<EdgeField>(grid, grad(p)), u), -inner(p, evaluate<NodeField>(grid, div(u))),
              limit);
  EXPECT_NEAR(inner(evaluate<FaceField>(grid, curl(u)), B), inner(u, evaluate<EdgeField>(grid, curl(B))),
              limit);
  EXPECT_NEAR(inner(evaluate<CellField>(grid, div(B)), q), -inner(B, evaluate<FaceField>(grid, grad(q))),
              limit);
  EXPECT_NEAR(inner(evaluate<EdgeField>(grid, to_edges(p)), u),
              inner(p, evaluate<NodeField>(grid, sum(to_nodes(u)))), limit);
  EXPECT_GT(norm(evaluate<FaceField>(grid, curl(u))), std::sqrt(size));
}

TEST_P(Identities, BothCrossProductsAreAntisymmetric) {
  if (grid.is_mapped()) GTEST_SKIP() << "its means differ from their transposes";
  const auto check = [&](const auto& field) {
    const auto product = [&](const EdgeField& w) { return evaluate<EdgeField>(grid, cross(w, field)); };
    EXPECT_NEAR(inner(product(u), v), -inner(u, product(v)), kRoundOff * size);
    EXPECT_GT(norm(product(u)), 0.01 * std::sqrt(size));
  };
  check(B);
  check(evaluate<NodeVectorField>(grid, project(B)));
}

TEST_P(Identities, EachForceIsTheTransposeOfItsProduct) {
  const auto check = [&](const auto& field) {
    const auto force = evaluate<EdgeField>(grid, lorentz_force(v, field));
    EXPECT_NEAR(inner(evaluate<EdgeField>(grid, cross(u, field)), v), -inner(u, force), kRoundOff * size);
    EXPECT_GT(norm(force), 0.01 * std::sqrt(size));
  };
  check(B);
  check(Balanced{B});
  check(evaluate<NodeVectorField>(grid, project(B)));
}

TEST_P(Identities, AMeanFluxHasTheMeanDivergence) {
  const auto flux = by_axis([&](auto a) { return mean_flux(u[a], a, Axis<0>{}); });
  EXPECT_LT(norm(evaluate<Field<edge(0)>>(grid, div(flux) - mean(div(u), Axis<0>{}))),
            kRoundOff * std::sqrt(size) / h);
}

TEST_P(Identities, TheBalancedForceAcrossAStraightFieldIsAGradient) {
  if (grid.spec().active(2)) GTEST_SKIP() << "a field along z must not vary along it";
  auto straight = evaluate<FaceField>(grid, B);
  straight.x.fill(0);
  straight.y.fill(0);
  const auto J = evaluate<EdgeField>(grid, curl(straight));
  const auto pressure = evaluate<NodeField>(grid, 0.5 * dot(straight, straight));
  EXPECT_LT(norm(evaluate<EdgeField>(grid, lorentz_force(J, Balanced{straight}) + grad(pressure))),
            kRoundOff * std::sqrt(size) / h);
}

TEST_P(Identities, TheOrthogonalProductIsOrthogonalToB) {
  if (grid.is_mapped()) GTEST_SKIP() << "its means differ from their transposes";
  const auto projected = evaluate<NodeVectorField>(grid, project(B));
  EXPECT_NEAR(
      inner(evaluate<EdgeField>(grid, cross(u, projected)), evaluate<EdgeField>(grid, to_edges(to_nodes(B)))),
      0, kRoundOff * size);
}

TEST_P(Identities, ThePoyntingFluxClosesTheBudgetAtEachNode) {
  const auto curl_u = evaluate<FaceField>(grid, curl(u));
  const auto J = evaluate<EdgeField>(grid, curl(B));
  EXPECT_LT(norm(evaluate<NodeField>(grid, div(poynting_flux(u, B)) - dot(B, curl_u) + dot(u, J))),
            kRoundOff * std::sqrt(size) / h);
}

INSTANTIATE_TEST_SUITE_P(Periodic, Identities, testing::ValuesIn(periodic_boxes()));
INSTANTIATE_TEST_SUITE_P(Stretched, Identities, testing::ValuesIn(stretched_periodic_boxes()));

}  // namespace
}  // namespace fvfeec::test
