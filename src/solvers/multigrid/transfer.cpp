#include "solvers/multigrid/transfer.hpp"

#include <algorithm>
#include <cstring>

#include "kernel/permute.hpp"

namespace fvfeec::multigrid {
namespace {

/// The coarse point at or below a fine one, and the weight of the coarse point after it.
struct Between {
  int below;
  double above;
  bool is_coarse;
};

Between locate(const Line& fine, const Line& coarse, int point) {
  const int below =
      static_cast<int>(std::ranges::upper_bound(coarse.parent, point) - coarse.parent.begin()) - 1;
  if (coarse.parent[below] == point) return {below, 0, true};
  return {below, coarse.gaps.empty() ? 0.0 : static_cast<double>(fine.gaps[point - 1]) / coarse.gaps[below],
          false};
}

}  // namespace

void Transfer::Taps::append(int source, const std::array<double, 3>& weights) {
  ++count;
  first.push_back(source);
  for (int m = 0; m < 3; ++m) weight[m].push_back(weights[m]);
}

void Transfer::Taps::pad() {
  first.resize(count + kLanes, first.empty() ? 0 : first.back());
  for (std::vector<double>& weights : weight) weights.resize(count + kLanes);
}

Transfer::Transfer(const Layout& fine, const Layout& coarse)
    : fine_(fine), coarse_(coarse), row_(fine.size()[0] + 4 * kLanes) {
  for (int axis = 0; axis < 3; ++axis) find_taps(axis);
}

void Transfer::find_taps(int axis) {
  const Line& fine = fine_.line(axis);
  const Line& coarse = coarse_.line(axis);
  for (int n = 0; n < fine.size(); ++n) {
    const Between at = locate(fine, coarse, fine.start() + n);
    interpolation_[axis].append(at.below - coarse.start(), {1 - at.above, at.above, 0});
  }
  const auto neighbour = [&](int point) {
    if (!fine.periodic && (point < 0 || point == fine.count())) return Between{0, 0, true};
    return locate(fine, coarse, (point + fine.count()) % fine.count());
  };
  for (int n = coarse.start(); n < coarse.start() + coarse.size(); ++n) {
    const int point = coarse.parent[n];
    const Between after = neighbour(point + 1);
    const double rest = 1 - after.above;
    const int first = point - 1 - fine.start();
    points_[axis].append(first, {neighbour(point - 1).above, 1, after.is_coarse ? 0 : rest});
    if (coarse.count() == 1 || n == std::ssize(coarse.gaps)) {
      edges_[axis].append(first, {0, 0, 0});
    } else if (after.is_coarse) {
      edges_[axis].append(first, {0, 1, 0});
    } else {
      edges_[axis].append(first, {0, after.above * after.above, rest * rest});
    }
  }
  for (auto* taps : {&interpolation_, &points_, &edges_}) (*taps)[axis].pad();
}

/// Combines whole rows along y and z, and then picks from that one row along x.
template <bool Interpolating>
void Transfer::carry(const AllTaps& taps, const Layout& from, const double* source, const Layout& to,
                     double* target) const {
  constexpr int kTaps = Interpolating ? 2 : 3;
  double* const row = row_.data() + kLanes;
  const int width = from.size()[0];
  const int count = taps[0]->count;
  const std::int64_t* const first = taps[0]->first.data();
  const std::array along{taps[0]->weight[0].data(), taps[0]->weight[1].data(), taps[0]->weight[2].data()};
  for (int k = 0; k < taps[2]->count; ++k) {
    for (int j = 0; j < taps[1]->count; ++j) {
      std::array<const double*, 9> rows;  // NOLINT(cppcoreguidelines-pro-type-member-init)
      std::array<double, 9> weights;      // NOLINT(cppcoreguidelines-pro-type-member-init)
      int used = 0;
      for (int z = 0; z < kTaps; ++z) {
        if (taps[2]->weight[z][k] == 0) continue;
        for (int y = 0; y < kTaps; ++y) {
          weights[used] = taps[1]->weight[y][j] * taps[2]->weight[z][k];
          rows[used] = source + from.row(static_cast<int>(taps[1]->first[j]) + y,
                                         static_cast<int>(taps[2]->first[k]) + z);
          used += weights[used] != 0 ? 1 : 0;
        }
      }
      for (int i = -1; i <= width; i += kLanes) {
        Pack sum{};
        for (int n = 0; n < used; ++n) sum += weights[n] * load(rows[n] + i);
        store(sum, row + i);
      }
      double* const out = target + to.row(j, k);
      for (int i = 0; i < count; i += kLanes) {
        PackMask index;
        std::memcpy(&index, first + i, sizeof(index));
        index -= first[i];
        Pack sum = Interpolating ? load(out + i) : Pack{};
#pragma GCC unroll 3
        for (int m = 0; m < kTaps; ++m) {
          const Pack low = load(row + first[i] + m);
          sum += load(along[m] + i) *
                 permute(low, Interpolating ? low : load(row + first[i] + m + kLanes), index);
        }
        if (i + kLanes <= count) {
          store(sum, out + i);
        } else {
          store_first(count - i, sum, out + i);
        }
      }
    }
  }
}

void Transfer::add_interpolated(const double* coarse, double* fine) const {
  carry<true>({&interpolation_[0], &interpolation_[1], &interpolation_[2]}, coarse_, coarse, fine_, fine);
}

void Transfer::restrict_points(const double* fine, double* coarse) const {
  carry<false>({&points_[0], &points_[1], &points_[2]}, fine_, fine, coarse_, coarse);
}

void Transfer::restrict_edges(int axis, const double* fine, double* coarse) const {
  AllTaps taps{&points_[0], &points_[1], &points_[2]};
  taps[axis] = &edges_[axis];
  carry<false>(taps, fine_, fine, coarse_, coarse);
}

}  // namespace fvfeec::multigrid
