#include "layered.hpp"
#include "solvers/nested/bound.hpp"
#include "solvers/nested/nested_inverse.hpp"
#include "trials.hpp"

namespace fvfeec::test {
namespace {

using enum BoundaryKind;

constexpr Real3 kOblique{4, 5, 3};

const TensionOperator& tension_of(const System& system) {
  return dynamic_cast<const TensionOperator&>(system.matrix);
}

struct Applied {
  Values z;
  double residual;  ///< in the true operator, and relative
};

Applied apply_once(const System& system, double error, double unit = 1, int seed = 1) {
  Values r = system.random_vector(seed);
  for (double& value : r) value *= unit;
  Values z(r.size());
  NestedInverse inverse(system.grid);
  inverse.prepare(tension_of(system), survey(tension_of(system)), z.data());
  inverse.set_error(error);
  inverse.apply(r.data(), unit, z.data());
  return {z, system.residual(r, z.data())};
}

/// By the power method, which comes from below.
double true_largest_eigenvalue(const System& system) {
  Values v = system.random_vector(3);
  Values image(v.size());
  Values mass(v.size());
  system.matrix.diagonal(mass.data());
  double found = 0;
  for (int n = 0; n < 150; ++n) {
    system.matrix.apply(v.data(), image.data());
    Values momentum = v;
    for (std::size_t slot = 0; slot < v.size(); ++slot) momentum[slot] *= mass[slot];
    found = system.dot(v, image) / system.dot(v, momentum);
    for (std::size_t slot = 0; slot < v.size(); ++slot) v[slot] = image[slot] / (found * mass[slot]);
  }
  return found;
}

constexpr std::array kProducts{CrossProduct::standard, CrossProduct::orthogonal, CrossProduct::balanced};

std::vector<GridSpec> closed_boxes() {
  return {box_of({13, 10, 1}),
          box_of({1, 12, 9}),
          box_of({2, 3, 16}),
          box_of({12, 9, 1}, {{{wall, wall}, {noslip, wall}}}),
          box_of({9, 1, 13}, {{{noslip, wall}, {}, {wall, wall}}}),
          box_of({7, 8, 9}),
          box_of({9, 8, 10}, {{{}, {wall, wall}, {noslip, noslip}}}),
          box_of({11, 7, 8}, {{{wall, noslip}, {wall, wall}, {wall, wall}}})};
}

TEST(Nested, HoldsTheOperatorOfEveryProductBetweenAnyWalls) {
  for (const GridSpec& spec : closed_boxes()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    for (const CrossProduct product : kProducts) {
      for (int layers = 0; layers < 3; ++layers) {
        const Layered systems(
            spec, {.field = kOblique, .sound = 2, .product = product, .layers = layers, .blob = 10});
        ASSERT_TRUE(NestedInverse::fits(tension_of(systems.velocity())));
        EXPECT_LT(apply_once(systems.velocity(), 1e-5).residual, 2e-4);
      }
    }
  }
}

TEST(Nested, BoundsTheEigenvaluesOfRoughFieldsAndDensities) {
  int seed = 0;
  for (const GridSpec& spec : closed_boxes()) {
    for (const CrossProduct product : kProducts) {
      for (const double roughness : {0.0, 0.05, 0.3, 1.0}) {
        SCOPED_TRACE(++seed);
        Real3 field{};
        for (int a = 0; a < 3; ++a) field[a] = 10 * std::pow(noise(seed, {a, 0, 0}), 3);
        const Layered systems(spec, {.field = field,
                                     .sound = seed % 3 == 0 ? 1.0 : 0.0,
                                     .product = product,
                                     .rough_field = roughness,
                                     .rough_density = seed % 5 == 0 ? 7.0 : 0.0});
        const double ratio = nested::largest_eigenvalue(tension_of(systems.velocity())) /
                             true_largest_eigenvalue(systems.velocity());
        EXPECT_GT(ratio, 1);
      }
    }
  }
}

TEST(Nested, IsSymmetricAndPositive) {
  const Layered systems(box_of({11, 7, 8}, {{{wall, noslip}}}),
                        {.field = kOblique, .sound = 2, .layers = 1, .blob = 1e4});
  const System system = systems.velocity();
  const Values x = system.random_vector(1);
  const Values mx = apply_once(system, 0.3).z;
  EXPECT_GT(system.dot(x, mx), 0);
  EXPECT_NEAR(system.dot(system.random_vector(7), mx), system.dot(x, apply_once(system, 0.3, 1, 7).z),
              1e-5 * system.dot(x, mx));
}

TEST(Nested, ServesAnyUnits) {
  const Layered systems(box_of({13, 10, 1}), {.field = kOblique});
  for (const double unit : {1e-100, 1.0, 1e100})
    EXPECT_LT(apply_once(systems.velocity(), 1e-3, unit).residual, 1e-3);
}

TEST(Nested, BoundsAFieldAlongAnAxisClosely) {
  for (const GridSpec& spec : {box_of({24, 24, 1}), box_of({12, 12, 12})}) {
    for (const Real3& field : {Real3{9, 0, 0}, Real3{0, 0, 9}}) {
      const Layered systems(spec, {.field = field});
      EXPECT_LT(nested::largest_eigenvalue(tension_of(systems.velocity())),
                1.5 * true_largest_eigenvalue(systems.velocity()));
    }
  }
}

TEST(Nested, KnowsWhatItLacks) {
  const auto fits = [](const GridSpec& spec, const Medium& medium) {
    return NestedInverse::fits(tension_of(Layered(spec, medium).velocity()));
  };
  const GridSpec plane = box_of({12, 9, 1}, {{{wall, wall}}});
  EXPECT_TRUE(fits(plane, {.field = kOblique}));
  EXPECT_FALSE(fits(plane, {.field = kOblique, .viscosity = 1}));
  EXPECT_FALSE(fits(plane, {.field = kOblique, .resistivity = 1}));
  EXPECT_FALSE(fits(insulating(plane), {.field = kOblique}));
  EXPECT_FALSE(fits(stretched(plane, {0}, 3), {.field = kOblique}));
  EXPECT_FALSE(fits(box_of({12, 9, 1}, {{{outflow, wall}}}), {.field = kOblique}));
  EXPECT_FALSE(fits(box_of({19, 1, 1}), {.field = kOblique}));
}

}  // namespace
}  // namespace fvfeec::test
