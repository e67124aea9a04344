#include "solvers/profile/models/averages.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernel/pack.hpp"

namespace fvfeec::profile {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// Where the four numbers of each index along one axis are gathered.
struct Tally {
  double* sum;
  double* square;
  double* most;
  double* minus_least;
};

/// The shares of this rank's points along an axis, with none on a side, and room for a pack.
std::vector<double> inner_shares(const Grid& grid, int axis, Stagger stagger) {
  std::vector<double> shares(grid.box().hi[axis] + kLanes);
  for (int at = 0; at < grid.box().hi[axis]; ++at)
    shares[at] = grid.parts(axis, stagger)[at] == 1 ? grid.shares(axis, stagger)[at] : 0;
  return shares;
}

/// Also adds up the volume of a plane across each axis.
void add_array(const Array& array, const std::array<Tally, 3>& tallies, double* volumes) {
  const Grid& grid = array.grid();
  const Box own = array.owned();
  std::array<std::vector<double>, 3> shares;
  Real3 lengths{};
  for (int axis = 0; axis < 3; ++axis) {
    shares[axis] = inner_shares(grid, axis, array.stagger());
    for (const double share : shares[axis]) lengths[axis] += share;
  }
  for (int axis = 0; axis < 3; ++axis)
    volumes[axis] = grid.place()[axis] == 0 ? lengths[(axis + 1) % 3] * lengths[(axis + 2) % 3] : 0;

  for_each_index(own.plane(0, 0), [&](const Index3& row) {
    const double* values = array.data() + grid.offset(row);
    const double across = shares[1][row[1]] * shares[2][row[2]];
    const Tally& x = tallies[0];
    Pack sum{};
    Pack square{};
    Pack most{};
    Pack minus_least = splat(-kInfinity);
    for (int i = 0; i < own.hi[0]; i += kLanes) {
      const Pack value = first_lanes(own.hi[0] - i) ? load(values + i) : Pack{};
      const Pack minus = value > 0 ? -value : splat(-kInfinity);
      const Pack share = load(&shares[0][i]);
      sum += share * value;
      square += share * value * value;
      most = max(share > 0 ? value : Pack{}, most);
      minus_least = max(share > 0 ? minus : minus_least, minus_least);
      if (across == 0) continue;
      store(load(x.sum + i) + across * value, x.sum + i);
      store(load(x.square + i) + across * value * value, x.square + i);
      store(max(value, load(x.most + i)), x.most + i);
      store(max(minus, load(x.minus_least + i)), x.minus_least + i);
    }
    for (const int axis : {1, 2}) {
      const double share = shares[3 - axis][row[3 - axis]];
      if (share == 0) continue;
      const Tally& tally = tallies[axis];
      const int at = row[axis];
      tally.sum[at] += share * sum_of_lanes(sum);
      tally.square[at] += share * sum_of_lanes(square);
      tally.most[at] = std::max(tally.most[at], max_of_lanes(most));
      tally.minus_least[at] = std::max(tally.minus_least[at], max_of_lanes(minus_least));
    }
  });
}

}  // namespace

Profile Planes::variance() const {
  return Profile(square - mean * mean).apply([](double value) { return std::max(value, 0.0); });
}

Planes& Planes::operator*=(const Profile& factor) {
  mean *= factor;
  square *= factor * factor;
  least *= factor;
  most *= factor;
  return *this;
}

std::vector<Averages> average(const Grid& grid, std::span<const Array* const> arrays) {
  if (arrays.empty()) return {};
  const GridSpec& spec = grid.spec();
  // Each array has the three axes and their planes' volumes in a row, in each of four parts.
  Index3 first{};
  for (int axis = 1; axis < 3; ++axis) first[axis] = first[axis - 1] + spec.count(axis - 1) + kLanes;
  const std::ptrdiff_t length = first[2] + spec.count(2) + 3;
  const std::ptrdiff_t part = length * std::ssize(arrays);
  std::vector<double> totals(3 * part);
  totals.resize(4 * part, -kInfinity);
  const auto tally = [&](std::ptrdiff_t n, int axis, int start) {
    double* sum = &totals[n * length + first[axis] + start];
    return Tally{sum, sum + part, sum + 2 * part, sum + 3 * part};
  };
  const auto volumes = [&](std::ptrdiff_t n) { return &totals[(n + 1) * length - 3]; };
  for (std::ptrdiff_t n = 0; n < std::ssize(arrays); ++n) {
    add_array(*arrays[n],
              {tally(n, 0, grid.start(0)), tally(n, 1, grid.start(1)), tally(n, 2, grid.start(2))},
              volumes(n));
  }
  grid.comm().sum_and_max(totals, static_cast<int>(2 * part));

  std::vector<Averages> found(arrays.size());
  for (std::ptrdiff_t n = 0; n < std::ssize(arrays); ++n) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto [sum, square, most, minus_least] = tally(n, axis, 0);
      const std::size_t count = spec.count(axis);
      Planes& planes = found[n][axis];
      planes = {Profile(sum, count) / volumes(n)[axis], Profile(square, count) / volumes(n)[axis],
                -Profile(minus_least, count), Profile(most, count)};
      for (std::size_t at = 0; at < count; ++at)
        planes.least[at] = std::min(planes.least[at], planes.most[at]);
    }
  }
  return found;
}

Averages uniform_averages(const GridSpec& spec, double value) {
  Averages found;
  for (int axis = 0; axis < 3; ++axis) {
    const Profile all(value, spec.count(axis));
    found[axis] = {all, all * all, all, all};
  }
  return found;
}

SideDrags survey_sides(const Grid& grid, std::span<const Stagger> staggers,
                       const std::function<double(const Side&, int, const Index3&)>& drag) {
  enum Entry { kPoints, kHeld, kDrag, kEntries };
  const GridSpec& spec = grid.spec();
  SideDrags found;
  if (spec.all_periodic()) return found;
  const int components = static_cast<int>(staggers.size());
  const int longest = std::max({spec.count(0), spec.count(1), spec.count(2)});
  std::vector<double> totals(found.size() * components * 2 * longest * kEntries);
  // At an index along the first or second axis after the side's normal.
  const auto total = [&](int side, int c, int tangent, int place) {
    return &totals[kEntries * (place + std::size_t{1} * longest * (tangent + 2 * (c + components * side)))];
  };
  for (const Side& side : grid.sides()) {
    for (int c = 0; c < components; ++c) {
      const int layer = is_staggered(staggers[c], side.axis) ? side.inner : side.node;
      for_each_index(grid.owned(staggers[c]).plane(side.axis, layer), [&](const Index3& at) {
        const double value = drag(side, c, at);
        for (int tangent = 0; tangent < 2; ++tangent) {
          const int axis = (side.axis + 1 + tangent) % 3;
          double* own = total(side.number(), c, tangent, grid.start(axis) + at[axis]);
          own[kPoints] += 1;
          own[std::isinf(value) ? kHeld : kDrag] += std::isinf(value) ? 1 : value;
        }
      });
    }
  }
  grid.comm().sum_and_max(totals, static_cast<int>(totals.size()));
  const auto mean = [](const double* own) { return own[kDrag] / std::max(own[kPoints] - own[kHeld], 1.0); };
  for (int side = 0; side < std::ssize(found); ++side) {
    for (int c = 0; c < components && !spec.periodic(side / 2); ++c) {
      std::array<double, kEntries> whole{};
      for (int tangent = 0; tangent < 2; ++tangent) {
        const int axis = (side / 2 + 1 + tangent) % 3;
        for (int place = 0; place < spec.count(axis, staggers[c]); ++place) {
          const double* own = total(side, c, tangent, place);
          found[side][c].along[axis].push_back(own[kHeld] == own[kPoints] ? kInfinity : mean(own));
          for (int n = 0; n < kEntries; ++n) whole[n] += own[n];
        }
      }
      found[side][c].held = whole[kHeld] / whole[kPoints];
      found[side][c].mean = mean(whole.data());
    }
  }
  return found;
}

bool has_drag(const GridSpec& spec, const SideDrags& sides, int normal) {
  const auto drags = [&](int end) {
    return !spec.boundary[normal][end].traits().is_axis &&
           std::ranges::any_of(sides[side_number(normal, end)], &SideDrag::acts);
  };
  return drags(0) || drags(1);
}

int holding_axis(const Grid& grid, const SideDrags& sides, int axis) {
  // The work for each cell grows with the length of the profile.
  const GridSpec& spec = grid.spec();
  if (spec.cells[axis] > (spec.active_axes() == 2 ? 1024 : 256)) return -1;
  const auto thinness = [&](int normal) { return grid.metric().largest_wave_number_squared(normal); };
  int found = -1;
  for (const int normal : {(axis + 1) % 3, (axis + 2) % 3}) {
    if (has_drag(spec, sides, normal) && (found < 0 || thinness(normal) > thinness(found))) found = normal;
  }
  return found;
}

}  // namespace fvfeec::profile
