#include "layered.hpp"
#include "trials.hpp"

namespace fvfeec::test {
namespace {

using enum BoundaryKind;
using enum Coordinates;

constexpr Real3 kSlant{8, 10, 7};

int profile_iterations(const System& system) { return iterations(system, "profile", 1e-6); }

struct Layers {
  GridSpec spec;
  int axis;
};

/// Grids whose other axes are uniform and periodic.
std::vector<Layers> layered_grids() {
  return {{box_of({19, 1, 1}), 0},
          {stretched(box_of({19, 1, 1}, {{{fixed, wall}}}), {0}, 10), 0},
          {curved(box_of({19, 1, 1}, {{{wall, noslip}}}), spherical), 0},
          {stretched(box_of({10, 15, 1}), {1}, 10), 1},
          {insulating(stretched(box_of({9, 15, 1}, {{{}, {wall, noslip}}}), {1}, 10)), 1},
          {box_of({8, 7, 9}, {{{}, {}, {wall, noslip}}}), 2},
          {curved(box_of({12, 1, 10}, {{{axis, noslip}}}), cylindrical), 0},
          {curved(box_of({8, 8, 7}, {{{wall, noslip}}}), cylindrical), 0}};
}

GridSpec square(BoundaryKind kind, double ratio) {
  return stretched(box_of({24, 24, 1}, {{{kind, kind}, {kind, kind}}}), {0, 1}, ratio);
}

GridSpec shell(Index3 cells, BoundaryKind ends) {
  return curved(box_of(cells, {{{wall, noslip}, {ends, ends}}}), spherical);
}

TEST(Profile, IsSymmetricAndPositive) {
  std::vector<GridSpec> grids = bounded_boxes();
  grids.insert(grids.end(), {box_of({2, 3, 16}), square(periodic, 30), insulating(square(noslip, 30)),
                             shell({10, 12, 1}, axis), shell({8, 7, 6}, wall)});
  for (const GridSpec& spec : grids) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Layered resistive(
        spec,
        {.field = kSlant, .sound = 10, .viscosity = 2, .resistivity = 3, .blob = 10, .along_field = 100});
    for (const System& system : resistive.all()) expect_symmetric_positive(system, Preconditioning::profile);
    // These slopes make the operator itself indefinite.
    const Layered steep(spec, {.field = kSlant, .sound = 10, .layers = 0, .slopes = 30});
    expect_symmetric_positive(steep.velocity(), Preconditioning::profile);
  }
}

TEST(Profile, InvertsLayeredDiffusionExactly) {
  for (const auto& [spec, axis] : layered_grids()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Layered systems(
        spec, {.field = kSlant, .sound = 10, .resistivity = 30, .layers = axis, .along_field = 100});
    for (const System& system : {systems.acoustic(), systems.conduction(), systems.resistive()})
      EXPECT_EQ(profile_iterations(system), 1);
  }
}

TEST(Profile, InvertsALayeredForceExactly) {
  for (const auto& [spec, axis] : layered_grids()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    for (const CrossProduct product :
         {CrossProduct::standard, CrossProduct::orthogonal, CrossProduct::balanced}) {
      const Layered ideal(spec,
                          {.field = kSlant, .sound = 10, .product = product, .layers = axis, .slopes = 0.5});
      EXPECT_EQ(profile_iterations(ideal.velocity()), 1);
    }
    const Layered diffusive(spec,
                            {.field = kSlant, .sound = 10, .viscosity = 2, .resistivity = 3, .layers = axis});
    EXPECT_EQ(profile_iterations(diffusive.velocity()), 1);
  }
}

TEST(Profile, InvertsDiffusionExactlyAtAnyAspectRatio) {
  for (const double ratio : {3, 1000}) {
    const GridSpec cube = box_of({7, 8, 9}, {{{wall, noslip}, {}, {fixed, wall}}});
    for (const GridSpec& spec :
         {square(periodic, ratio), square(wall, ratio), insulating(square(noslip, ratio)),
          square(outflow, ratio), stretched(cube, {0, 1, 2}, ratio),
          stretched(shell({12, 16, 1}, axis), {0}, ratio)}) {
      SCOPED_TRACE(testing::PrintToString(spec.cells));
      const Layered systems(spec, {.sound = 10, .resistivity = 30});
      // Along theta, the modes of the azimuthal field are only of second order.
      for (const System& system : {systems.acoustic(), systems.conduction(), systems.resistive()})
        EXPECT_LE(profile_iterations(system), spec.is_curved() ? 3 : 1);
    }
  }
}

TEST(Profile, HoldsAStiffViscousGasAtWallsOfAnyAspectRatio) {
  for (const double ratio : {3, 1000}) {
    const GridSpec duct = stretched(box_of({9, 10, 6}, {{{noslip, noslip}, {noslip, wall}}}), {0, 1}, ratio);
    for (const GridSpec& spec : {square(noslip, ratio), square(fixed, ratio), duct}) {
      SCOPED_TRACE(testing::PrintToString(spec.cells));
      EXPECT_EQ(profile_iterations(Layered(spec, {.sound = 10, .viscosity = 5}).velocity()), 1);
    }
  }
}

TEST(Profile, ServesFieldsAndBlobsAtAnyAspectRatio) {
  for (const double ratio : {3, 1000}) {
    SCOPED_TRACE(ratio);
    const auto count = [](const GridSpec& spec, const Medium& medium) {
      return profile_iterations(Layered(spec, medium).velocity());
    };
    EXPECT_EQ(count(square(periodic, ratio), {.field = {0, 10, 0}, .sound = 30}), 1);
    EXPECT_LE(count(square(periodic, ratio), {.field = {0, 0, 10}, .sound = 30}), 5);
    EXPECT_LE(count(square(noslip, ratio), {.field = {0, 0, 3}, .sound = 30, .blob = 10}), 7);
    EXPECT_LE(count(insulating(square(noslip, ratio)),
                    {.field = {0, 10, 0}, .sound = 30, .viscosity = 2, .resistivity = 3}),
              14);
  }
}

TEST(Profile, ServesShells) {
  const Medium viscous{.sound = 10, .viscosity = 5, .layers = 0};
  EXPECT_LE(profile_iterations(Layered(shell({24, 24, 1}, axis), viscous).velocity()), 4);
  const Layered wedge(shell({10, 10, 8}, wall), {.sound = 10, .viscosity = 5, .resistivity = 3, .layers = 0});
  for (const System& system : wedge.all()) EXPECT_LE(profile_iterations(system), 12);
}

TEST(Profile, IsSymmetricAndPositiveBetweenOpenSides) {
  const GridSpec cube = box_of({8, 8, 7}, {{{outflow, outflow}, {outflow, fixed}, {noslip, outflow}}});
  for (const GridSpec& spec : {square(outflow, 30), stretched(cube, {0, 1, 2}, 10)}) {
    const Layered systems(spec, {.field = {0, 1, 10}, .sound = 10, .viscosity = 2});
    expect_symmetric_positive(systems.velocity(), Preconditioning::profile);
  }
}

TEST(Profile, TransformsALongAxisBetweenAnyTwoSides) {
  for (const std::array holds_field :
       {std::array{false, false}, {false, true}, {true, false}, {true, true}}) {
    GridSpec spec = stretched(box_of({104, 8, 1}, {{{noslip, noslip}, {wall, wall}}}), {1}, 30);
    for (int end = 0; end < 2; ++end) {
      spec.boundary[0][end].holds_field = holds_field[end];
      if (holds_field[end]) spec.boundary[0][end].temperature = 1;
    }
    const Layered systems(spec, {.sound = 10, .viscosity = 5, .resistivity = 30, .layers = 1});
    for (const System& system : systems.all()) EXPECT_EQ(profile_iterations(system), 1);
  }
}

TEST(Multigrid, ServesScalarsOnMildlyMappedGrids) {
  for (const GridSpec& spec : {square(periodic, 3), insulating(square(noslip, 3)), shell({24, 24, 1}, axis),
                               curved(box_of({8, 8, 7}, {{{wall, outflow}}}), cylindrical)}) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Layered systems(spec, {.sound = 30, .blob = 10});
    for (const System& system : {systems.acoustic(), systems.conduction()}) {
      expect_symmetric_positive(system, Preconditioning::multigrid);
      EXPECT_LE(iterations(system, "multigrid", 1e-6), 8);
    }
  }
}

TEST(Choice, TakesTheProfileWhereItWins) {
  const Layered thin(square(noslip, 1000), {.field = {0, 0, 3}, .sound = 30, .resistivity = 3});
  for (const System& system : thin.all()) EXPECT_EQ(chosen(system), Preconditioning::profile);
  const Layered mild(square(periodic, 3), {.sound = 0.05, .resistivity = 0.001});
  for (const System& system : mild.all()) EXPECT_EQ(chosen(system), Preconditioning::diagonal);
  EXPECT_EQ(chosen(Layered(square(periodic, 2), {.sound = 30, .blob = 100}).acoustic()),
            Preconditioning::multigrid);
  const GridSpec slab = box_of({32, 32, 1}, {{{}, {wall, wall}}});
  EXPECT_EQ(chosen(Layered(slab, {.field = kSlant, .layers = 1}).velocity()), Preconditioning::profile);
}

TEST(Choice, RefusesWhatCannotServeAMappedGrid) {
  const Grid grid(square(wall, 3));
  for (const char* type : {"fft", "multigrid"}) {
    const Options options{{"pc_type", type}};
    EXPECT_THROW(SpdSolver(grid, "test", 3, 1e-3, {}), InputError);
  }
}

}  // namespace
}  // namespace fvfeec::test
