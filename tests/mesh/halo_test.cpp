#include <gtest/gtest.h>
#include <petscdm.h>

#include "mesh/array_pool.hpp"
#include "parallel/error.hpp"
#include "support/grids.hpp"

namespace fvfeec::test {

TEST(Halo, PeriodicGhostsAreTheWrappedPoints) {
  for (const GridSpec& spec : periodic_boxes()) {
    const Grid grid(spec);
    for (int layers = 1; layers <= kGhostWidth; ++layers) {
      NodeField f(grid);
      randomise(f, 1);
      fill_ghosts(layers, {f});
      int wrong = 0;
      for_each_index(grid.box(layers), [&](const Index3& at) {
        Index3 global = global_index(grid, at);
        for (int axis = 0; axis < 3; ++axis)
          global[axis] = (global[axis] + 4 * spec.cells[axis]) % spec.cells[axis];
        wrong += f[at] == noise(1, global) ? 0 : 1;
      });
      EXPECT_EQ(wrong, 0) << layers << " layers";
    }
  }
}

TEST(Halo, AgreesWithTheDmdasOwnScatter) {
  const Grid grid(box_of({9, 8, 10}));
  const auto ours = random_field<NodeField>(grid, 2);
  NodeField theirs(grid);
  randomise(theirs, 2);
  Vec local = grid.pool().local_vector(theirs.data());
  check_petsc(DMLocalToLocalBegin(grid.dmda(), local, INSERT_VALUES, local));
  check_petsc(DMLocalToLocalEnd(grid.dmda(), local, INSERT_VALUES, local));
  int wrong = 0;
  for_each_index(grid.box(kGhostWidth), [&](const Index3& at) { wrong += ours[at] == theirs[at] ? 0 : 1; });
  EXPECT_EQ(wrong, 0);
}

TEST(Halo, AFlowIsMirroredAndTurnsAtWalls) {
  for (const GridSpec& spec : bounded_boxes()) {
    const Grid grid(spec);
    Field<edge(0)> f(grid);
    randomise(f, 3);
    fill_ghosts(3, {{f, Beyond::flow}});
    int wrong = 0;
    for_each_index(grid.box(3), [&](const Index3& at) {
      Index3 source = global_index(grid, at);
      double sign = 1;
      for (int axis = 0; axis < 3; ++axis) {
        const int cells = spec.cells[axis];
        const int half = axis == 0 ? 1 : 0;
        int& index = source[axis];
        if (spec.periodic(axis)) {
          index = (index + 4 * cells) % cells;
        } else if (index < 0 || index > cells - half) {
          if (axis == 0 && spec.boundary[0][index < 0 ? 0 : 1].is_wall()) sign = -1;
          index = (index < 0 ? 0 : 2 * cells) - index - half;
        }
      }
      wrong += f[at] == sign * noise(3, source) ? 0 : 1;
    });
    EXPECT_EQ(wrong, 0);
  }
}

TEST(Grid, SharesAddUpToTheBox) {
  for (const GridSpec& spec : bounded_boxes()) {
    const Grid grid(spec);
    for (Stagger stagger = kNode; stagger <= kCell; ++stagger) {
      Array one(grid, stagger);
      one.fill(1);
      EXPECT_EQ(inner(one, one), spec.cells[0] * spec.cells[1] * spec.cells[2]);
    }
  }
}

TEST(Decomposition, SaysHowManyRanksFit) {
  const GridSpec spec = box_of({16, 9, 1});
  EXPECT_EQ(split_ranks(spec, 8), (Index3{4, 2, 1}));
  try {
    split_ranks(spec, 9);
    FAIL() << "nine ranks were accepted";
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("at most 8 ranks fit"), std::string::npos) << error.what();
  }
}

}  // namespace fvfeec::test
