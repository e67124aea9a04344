#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "mesh/halo.hpp"

namespace fvfeec::test {

/// An uneven box whose sides along each axis are `kinds`.
inline GridSpec box_of(Index3 cells, std::array<std::array<BoundaryKind, 2>, 3> kinds = {}) {
  GridSpec spec{.cells = cells, .lower = {-0.3, 0.1, 0.2}, .upper = {1.1, 1.0, 1.4}};
  for (int axis = 0; axis < 3; ++axis) {
    for (int end = 0; end < 2; ++end) spec.boundary[axis][end].kind = kinds[axis][end];
  }
  return spec;
}

inline std::vector<GridSpec> periodic_boxes() {
  return {box_of({19, 1, 1}), box_of({11, 9, 1}), box_of({9, 8, 10}),
          box_of({1, 17, 1}), box_of({9, 1, 10}), box_of({2, 3, 16})};
}

/// Every kind of side, and corners between different kinds.
inline std::vector<GridSpec> bounded_boxes() {
  using enum BoundaryKind;
  return {box_of({19, 1, 1}, {{{outflow, wall}}}), box_of({11, 9, 1}, {{{wall, noslip}, {wall, wall}}}),
          box_of({11, 9, 1}, {{{fixed, outflow}, {outflow, noslip}}}),
          box_of({9, 8, 7}, {{{outflow, fixed}, {periodic, periodic}, {wall, outflow}}}),
          box_of({7, 8, 9}, {{{wall, wall}, {noslip, wall}, {noslip, noslip}}})};
}

/// In [-1, 1), and the same for a global index on any number of ranks.
inline double noise(std::uint64_t seed, const Index3& global) {
  std::uint64_t bits = seed;
  for (const int index : global) {
    bits = (bits + 0x9E3779B97F4A7C15ULL + static_cast<std::uint64_t>(index)) * 0xBF58476D1CE4E5B9ULL;
    bits ^= bits >> 29U;
  }
  return static_cast<double>((bits * 0x94D049BB133111EBULL) >> 11U) * 0x1p-52 - 1;
}

inline Index3 global_index(const Grid& grid, const Index3& at) {
  return {at[0] + grid.start(0), at[1] + grid.start(1), at[2] + grid.start(2)};
}

/// Sets the own points, and leaves NaN in the ghosts so that a missed exchange shows.
inline void randomise(Array& array, std::uint64_t seed, double mean = 0, double amplitude = 1) {
  array.fill(std::nan(""));
  for_each_index(array.owned(), [&](const Index3& at) {
    array[at] = mean + amplitude * noise(seed, global_index(array.grid(), at));
  });
}

template <class FieldType>
FieldType random_field(const Grid& grid, std::uint64_t seed, Beyond rule = Beyond::even) {
  FieldType field(grid);
  if constexpr (std::is_base_of_v<Array, FieldType>) {
    randomise(field, seed);
  } else {
    for (int axis = 0; axis < 3; ++axis) randomise(field[axis], seed * 3 + 100 + axis);
  }
  fill_ghosts(kGhostWidth, {{field, rule}});
  return field;
}

inline double inner(const Array& a, const Array& b) {
  double sum = 0;
  for_each_index(a.owned(),
                 [&](const Index3& at) { sum += a[at] * b[at] * a.grid().share(at, a.stagger()); });
  return a.grid().comm().sum(sum);
}

template <Stagger X, Stagger Y, Stagger Z>
double inner(const VectorField<X, Y, Z>& a, const VectorField<X, Y, Z>& b) {
  return inner(a.x, b.x) + inner(a.y, b.y) + inner(a.z, b.z);
}

template <class FieldType>
double norm(const FieldType& field) {
  return std::sqrt(inner(field, field));
}

}  // namespace fvfeec::test
