#include <gtest/gtest.h>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "support/grids.hpp"

namespace fvfeec::test {
namespace {

/// Each rank's loops prefetch and stream, and its rows start at every place in a cache line.
GridSpec large_box() { return box_of({67, 65, 64 * Communicator().size()}); }

TEST(Streams, LeaveALargeLoopItsValuesAndItsBox) {
  const Grid grid(large_box());
  ASSERT_TRUE(Streams(grid, grid.box()).are_long());
  const auto f = random_field<NodeField>(grid, 1);
  const auto before = random_field<NodeField>(grid, 2);
  NodeField fresh(grid);
  NodeField updated(grid);
  fresh.fill(7);
  updated.copy_from(before);
  compute<Grids::uniform>(grid, grid.box(), set(fresh, of_both_neighbours(f, Axis<2>{})),
                          set(updated, updated + f));
  int wrong = 0;
  for_each_index(grid.box(1), [&](const Index3& at) {
    const bool own = grid.box().contains(at);
    wrong += fresh[at] == (own ? f[moved(at, 2, -1)] + f[moved(at, 2, 1)] : 7) ? 0 : 1;
    wrong += updated[at] == before[at] + (own ? f[at] : 0) ? 0 : 1;
  });
  EXPECT_EQ(wrong, 0);
}

TEST(Streams, AddNothingOfTheRehearsalToAReduction) {
  const Grid grid(large_box());
  NodeField f(grid);
  f.fill(-2);
  // The rehearsal reads zeros.
  const auto [sum, most] = reduce<Grids::uniform>(grid, grid.box(), sum_of(1 / f), max_of(f));
  EXPECT_EQ(sum, -0.5 * static_cast<double>(grid.box().size()));
  EXPECT_EQ(most, -2);
}

TEST(Streams, PassTheCacheByOnlyForALargeTargetThatIsNotRead) {
  const Grid grid(large_box());
  const NodeField read(grid);
  const NodeField written(grid);
  Streams streams(grid, grid.box());
  streams.note_source(read.data(), 0);
  EXPECT_FALSE(streams.note_target(read.data()));
  EXPECT_EQ(streams.note_target(written.data()), kCanStream);
  EXPECT_FALSE(Streams(grid, grid.box().plane(2, 0)).note_target(written.data()));
}

}  // namespace
}  // namespace fvfeec::test
