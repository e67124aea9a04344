#include "output/checkpoint.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include "io/hdf5_reader.hpp"
#include "output/file_names.hpp"
#include "output/restart.hpp"
#include "support/grids.hpp"

namespace fvfeec {
namespace {

const std::map<std::string, int> kMemories{
    {"x_low_field_y", 0}, {"x_high_p", 1}, {"z_low_u", 4}, {"z_high_p", 5}};

/// The same for a point on any number of ranks.
double remembered(const SidePlane& plane, const Index3& at) {
  return test::noise(plane.side(), test::global_index(plane.grid(), at));
}

class Checkpoints : public testing::Test {
 protected:
  void SetUp() override {
    using enum BoundaryKind;
    config.grid = test::box_of({17, 4, 9}, {{{fixed, outflow}, {periodic, periodic}, {wall, outflow}}});
    config.scalar_names = {"dye"};
    std::string name = testing::TempDir() + "fvfeec_checkpoints_" + std::to_string(getpid());
    world.broadcast(name);
    folder = name;
    world.on_root([&] { std::filesystem::create_directory(folder); });
  }
  void TearDown() override {
    world.together([] {});
    world.on_root([&] { std::filesystem::remove_all(folder); });
  }

  State random_state(const Grid& grid, std::uint64_t seed) const {
    State state(grid, config.scalar_names);
    for (const auto& [name, array] : state.arrays()) test::randomise(*array, seed + name.size());
    return state;
  }

  void write_with_additions(const Communicator& comm) const {
    const Grid grid(config.grid, comm);
    State state = random_state(grid, 0);
    state.first = std::make_shared<State>(random_state(grid, kFirstSeed));
    for (const auto& [name, side] : kMemories) {
      SidePlane& plane = state.side_memory.try_emplace(name, grid, side).first->second;
      for_each_index(plane.own(), [&](const Index3& at) { plane[at] = remembered(plane, at); });
    }
    write_checkpoint(folder, config, state, {.pace = {.side_peaks = peaks}}, {});
  }

  State restored(const Grid& grid, const std::map<std::string, double>& expected_peaks) const {
    const Checkpoint checkpoint = inspect_checkpoint(folder / kCheckpointFile, grid.comm());
    EXPECT_EQ(checkpoint.clock.pace.side_peaks, expected_peaks);
    std::vector<std::string> warnings;
    State state = restored_state(checkpoint, config, grid, warnings);
    EXPECT_EQ(warnings, std::vector<std::string>());
    return state;
  }

  void expect_additions(const Communicator& comm) const {
    const Grid grid(config.grid, comm);
    const State state = restored(grid, peaks);
    ASSERT_EQ(state.side_memory.size(), kMemories.size());
    for (const auto& [name, side] : kMemories) {
      const SidePlane& plane = state.side_memory.at(name);
      EXPECT_EQ(plane.side(), side);
      for_each_index(plane.own(), [&](const Index3& at) { EXPECT_EQ(plane[at], remembered(plane, at)); });
    }
    ASSERT_TRUE(state.first);
    for (const Named<const Array>& named : state.first->arrays()) {
      for_each_index(named.array->owned(), [&](const Index3& at) {
        EXPECT_EQ((*named.array)[at],
                  test::noise(kFirstSeed + named.name.size(), test::global_index(grid, at)));
      });
    }
  }

  static constexpr std::uint64_t kFirstSeed = 100;
  const std::map<std::string, double> peaks{{"x_low_uy", 1.0 / 3}, {"x_low_scalar_dye", 1e-300}};
  const Communicator world;
  const Communicator alone{MPI_COMM_SELF};
  Config config;
  std::filesystem::path folder;
};

TEST_F(Checkpoints, WhatAllRanksRememberComesBackOnAnyNumber) {
  write_with_additions(world);
  expect_additions(world);
  expect_additions(alone);
  const Hdf5Reader file(folder / kCheckpointFile);
  EXPECT_EQ(file.shape("x_high_p"), (Shape{10, 4, 1}));
  EXPECT_EQ(file.shape("z_low_u"), (Shape{1, 4, 18}));
}

TEST_F(Checkpoints, WhatOneRankRemembersComesBackOnAll) {
  world.on_root([&] { write_with_additions(alone); });
  expect_additions(world);
}

TEST_F(Checkpoints, TheAdditionsMayBeAbsent) {
  const Grid grid(config.grid, world);
  write_checkpoint(folder, config, random_state(grid, 0), {}, {});
  const State state = restored(grid, {});
  EXPECT_TRUE(state.side_memory.empty());
  EXPECT_FALSE(state.first);
}

}  // namespace
}  // namespace fvfeec
