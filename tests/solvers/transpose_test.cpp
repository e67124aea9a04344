#include "solvers/fourier/transpose.hpp"

#include <gtest/gtest.h>

#include "support/grids.hpp"

namespace fvfeec::test {
namespace {

using fourier::Transpose;
using Arrays = std::vector<std::vector<double>>;

/// Slabs across an axis. A rank gets none if they are few.
Transpose::Division slabs(const Grid& grid, const Index3& size, int axis) {
  return [=, ranks = grid.comm().size()](int rank) {
    Box box{{}, size};
    box.lo[axis] = size[axis] * rank / ranks;
    box.hi[axis] = size[axis] * (rank + 1) / ranks;
    return box;
  };
}

/// `value(noise)` at each place of `count` arrays over a part of the global box.
template <class Value>
Arrays arrays_over(const Box& box, int width, int count, const Value& value) {
  Arrays arrays(count);
  for (int n = 0; n < count; ++n) {
    for_each_index(box, [&](const Index3& at) {
      for (int lane = 0; lane < width; ++lane) arrays[n].push_back(value(noise(n * width + lane, at)));
    });
  }
  return arrays;
}

/// Checks that `move` makes `after(noise)` of `before(noise)`, both ways and for any number of arrays.
template <class Move, class Before, class After>
void expect_moves(const Move& move, const Before& before, const After& after) {
  const Grid grid(box_of({9, 8, 10}));
  for (const Index3& size : {Index3{37, 11, 6}, Index3{5, 3, 2}}) {
    for (const int width : {1, 4}) {
      for (int axis = 0; axis < 3; ++axis) {
        const Transpose transpose(grid, slabs(grid, size, axis), slabs(grid, size, (axis + 1) % 3), width);
        ASSERT_EQ(transpose.needed(), grid.comm().size() > 1);
        for (int turn = 0; turn < 6 && transpose.needed(); ++turn) {
          const int source = turn % 2;
          const int count = 1 + turn % 3;
          const Arrays given = arrays_over(transpose.box(source), width, count, before);
          Arrays found = arrays_over(transpose.box(1 - source), width, count, [](double) { return 0.0; });
          std::vector<const double*> from(count);
          std::vector<double*> to(count);
          for (int n = 0; n < count; ++n) {
            from[n] = given[n].data();
            to[n] = found[n].data();
          }
          move(transpose, source, from, to);
          EXPECT_EQ(found, arrays_over(transpose.box(1 - source), width, count, after));
        }
      }
    }
  }
}

TEST(Transpose, MovesEveryBitBetweenUnevenAndEmptyParts) {
  const auto same = [](double value) { return value; };
  expect_moves([](const Transpose& transpose, const auto&... what) { transpose.move(what...); }, same, same);
}

TEST(Transpose, RoundsWhatStaysAsWhatTravelsBeyondTheRangeOfAFloat) {
  constexpr double kHuge = 0x1p200;
  expect_moves([](const Transpose& transpose,
                  const auto&... what) { transpose.move_as<float>(what..., 1 / kHuge, 4); },
               [](double value) { return kHuge * value; },
               [](double value) { return 4.0 * static_cast<float>(value); });
}

}  // namespace
}  // namespace fvfeec::test
