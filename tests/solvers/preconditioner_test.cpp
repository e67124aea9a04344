#include <gtest/gtest.h>

#include "trials.hpp"

namespace fvfeec::test {
namespace {

using enum BoundaryKind;

TEST(Preconditioners, AreSymmetricAndPositive) {
  for (const GridSpec& spec : all_boxes()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    for (const double contrast : {1, 10}) {
      const Systems systems(spec, 10, contrast);
      for (const System& system : systems.all()) expect_symmetric_positive(system, Preconditioning::fft);
      expect_symmetric_positive(Systems(spec, 10, contrast, {0, 0, 1}).alfvenic(), Preconditioning::fft);
      expect_symmetric_positive(systems.acoustic(), Preconditioning::multigrid);
      expect_symmetric_positive(systems.resistive(), Preconditioning::multigrid);
    }
  }
}

TEST(Preconditioners, EachSolvesOnEveryKindOfBox) {
  for (const GridSpec& spec : all_boxes()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Systems systems(spec, 10, 10);
    for (const System& system : systems.all()) {
      for (const char* type : {"diagonal", "fft"}) EXPECT_GT(iterations(system, type, 1e-8), 0);
    }
    EXPECT_LE(iterations(systems.acoustic(), "multigrid", 1e-3), 6);
    EXPECT_LE(iterations(systems.resistive(), "multigrid", 1e-3), 8);
  }
}

TEST(Fft, InvertsUniformCoefficientsExactly) {
  for (const GridSpec& spec : periodic_boxes()) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Systems systems(spec, 10, 1);
    for (const System& system : systems.all()) EXPECT_EQ(iterations(system, "fft", 1e-10), 1);
  }
}

TEST(Fft, InvertsTheResistiveSystemBetweenWallsExactly) {
  for (const GridSpec& spec : {box_of({12, 9, 1}, {{{wall, wall}, {noslip, wall}}}),
                               box_of({9, 8, 10}, {{{periodic, periodic}, {wall, wall}, {fixed, fixed}}})}) {
    EXPECT_EQ(iterations(Systems(spec, 10, 1).resistive(), "fft", 1e-10), 1);
  }
}

TEST(Fft, ServesAGuideFieldThroughADenseBlob) {
  for (const int n : {25, 64}) {
    EXPECT_LE(iterations(Systems(box_of({n, n, 1}), 6, 10, {0, 0, 1}).alfvenic(), "fft", 1e-3), 6);
    const GridSpec closed = box_of({n, n, 1}, {{{wall, wall}, {wall, wall}}});
    EXPECT_LE(iterations(Systems(closed, 6, 10, {0, 0, 1}).alfvenic(), "fft", 1e-3), 15);
  }
}

TEST(Fft, ServesAStrongGuideFieldBetweenWallsThatHoldTheFlow) {
  for (const GridSpec& spec : {box_of({48, 40, 1}, {{{periodic, periodic}, {noslip, noslip}}}),
                               box_of({48, 40, 1}, {{{noslip, wall}, {noslip, noslip}}})}) {
    EXPECT_LE(iterations(Systems(spec, 60, 10, {0, 0, 1}).alfvenic(), "fft", 1e-3), 15);
  }
}

TEST(Multigrid, IterationsDoNotGrowWithTheGrid) {
  for (const GridSpec& spec :
       {box_of({1000, 1, 1}), box_of({37, 37, 1}), box_of({150, 101, 1}), box_of({200, 20, 1}),
        box_of({127, 129, 1}, {{{wall, outflow}, {noslip, wall}}}), box_of({30, 31, 33})}) {
    SCOPED_TRACE(testing::PrintToString(spec.cells));
    const Systems systems(spec, 1000, 100);
    EXPECT_LE(iterations(systems.acoustic(), "multigrid", 1e-3), 6);
  }
}

TEST(Choice, FollowsStiffnessAndDensity) {
  const GridSpec spec = box_of({32, 32, 1});
  const Systems mild(spec, 0.1, 10);
  for (const System& system : mild.all()) EXPECT_EQ(chosen(system), Preconditioning::diagonal);
  const Systems uniform(spec, 30, 1);
  for (const System& system : uniform.all()) EXPECT_EQ(chosen(system), Preconditioning::fft);
  const Systems dense(spec, 30, 100);
  EXPECT_EQ(chosen(dense.acoustic()), Preconditioning::multigrid);
  EXPECT_EQ(chosen(dense.alfvenic()), Preconditioning::fft);
  const Systems open(box_of({32, 32, 1}, {{{outflow, wall}}}), 30, 1);
  EXPECT_EQ(chosen(open.acoustic()), Preconditioning::multigrid);
  EXPECT_EQ(chosen(open.resistive()), Preconditioning::profile);
}

}  // namespace
}  // namespace fvfeec::test
