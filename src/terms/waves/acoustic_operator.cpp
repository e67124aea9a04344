#include "terms/waves/acoustic_operator.hpp"

#include <limits>

#include "derham/complex.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "solvers/sample.hpp"

namespace fvfeec {
namespace {

FVFEEC_INLINE auto diagonal_of(const NodeField& mass, const EdgeField& weight) {
  const Grid& grid = mass.grid();
  return mass + sum(by_axis([&](auto a) FVFEEC_LAMBDA { return laplacian_diagonal(grid, weight[a], a); }));
}

}  // namespace

void AcousticOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("AcousticOperator");
  const Grid& grid = mass_.grid();
  NodeField p(grid);
  unpack(x, p);
  fill_ghosts(1, {p});
  compute(grid, grid.box(), set(packed<NodeField>(grid, y), mass_ * p - div(weight_ * grad(p))));
}

void AcousticOperator::diagonal(double* entries) const {
  const Grid& grid = mass_.grid();
  compute(grid, grid.box(), set(packed<NodeField>(grid, entries), diagonal_of(mass_, weight_)));
}

void AcousticOperator::divide_by_diagonal(std::span<const double> r, double* z) const {
  const Grid& grid = mass_.grid();
  compute(grid, grid.box(),
          set(packed<NodeField>(grid, z), packed<NodeField>(grid, r.data()) / diagonal_of(mass_, weight_)));
}

DiffusionOperator::Survey AcousticOperator::survey() const {
  enum Entry { kCount, kMass, kWeight, kSums = kWeight + 3, kStiffest = kSums, kSoftest, kEntries };
  const Grid& grid = mass_.grid();
  Real3 k2{};
  for (int a = 0; a < 3; ++a) k2[a] = grid.metric().largest_wave_number_squared(a);
  std::array<Pack, kEntries> lanes{};
  lanes[kSoftest] = splat(-std::numeric_limits<double>::infinity());
  for_each_sampled_pack(grid, [&](std::ptrdiff_t at, PackMask inside) FVFEEC_LAMBDA {
    const Pack mass = load(mass_.data() + at);
    Pack edges{};
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      if (k2[a] == 0) continue;
      // The larger of the two edges, because a boundary has none on its far side.
      const double* weight = weight_[a].data() + at;
      const Pack part = inside ? k2[a] * max(load(weight), load(weight - grid.stride(a))) : Pack{};
      lanes[kWeight + a] += part;
      edges += part;
    }
    lanes[kCount] += inside ? splat(1) : Pack{};
    lanes[kMass] += inside ? mass : Pack{};
    const Pack stiffness = edges / mass;
    lanes[kStiffest] = max(inside ? stiffness : Pack{}, lanes[kStiffest]);
    lanes[kSoftest] = max(inside ? -stiffness : lanes[kSoftest], lanes[kSoftest]);
  });
  std::array<double, kEntries> total{};
  for (int n = 0; n < kEntries; ++n) total[n] = n < kSums ? sum_of_lanes(lanes[n]) : max_of_lanes(lanes[n]);
  grid.comm().sum_and_max(total, kSums);
  const double mass = total[kMass];
  return {mass / total[kCount],
          {total[kWeight] / mass, total[kWeight + 1] / mass, total[kWeight + 2] / mass},
          -total[kSoftest],
          total[kStiffest]};
}

int AcousticOperator::mirror_sign(int /*component*/, int axis, int end) const {
  return mass_.grid().spec().boundary[axis][end].traits().impermeable ? 1 : 0;
}

std::optional<DiffusionOperator::Graph> AcousticOperator::stored_graph() const {
  Graph graph{&mass_, &weight_};
  for (int a = 0; a < 3; ++a)
    graph.scale[a] = mass_.grid().inverse_spacing(a) * mass_.grid().inverse_spacing(a);
  return graph;
}

}  // namespace fvfeec
