#include "initial/initial_velocity.hpp"

#include <algorithm>
#include <cmath>

#include "formula/sampler.hpp"

namespace fvfeec {
namespace {

constexpr double kLeastContrast = 4;

using Ends = std::array<Place, 2>;

/// The density that both sides have moves as sampled, and what one has beyond that moves with that side.
double weigh_by_mass(const Sampler& density, const Sampler& velocity, const Ends& ends, double sampled) {
  const std::array rho{density.around(ends[0]), density.around(ends[1])};
  const double least = std::min(std::ranges::min(rho[0]), std::ranges::min(rho[1]));
  const double most = std::max(std::ranges::max(rho[0]), std::ranges::max(rho[1]));
  if (!(least > 0 && most > kLeastContrast * least)) return sampled;
  double mass = 0;
  double momentum = 0;
  for (std::size_t end = 0; end < ends.size(); ++end) {
    const Sampler::Around u = velocity.around(ends[end]);
    for (std::size_t n = 0; n < u.size(); ++n) {
      mass += rho[end][n];
      momentum += (rho[end][n] - least) * (u[n] - sampled);
    }
  }
  // The velocity's formula need not be finite at the nodes.
  return std::isfinite(momentum) ? sampled + momentum / mass : sampled;
}

}  // namespace

void follow_dense_gas(const Formula& density, const Formula& velocity, int axis, Array& sampled) {
  if (!density.may_jump() || !velocity.may_jump()) return;
  const Grid& grid = sampled.grid();
  const Sampler rho(density, grid.spec());
  const Sampler u(velocity, grid.spec());
  for_each_index(sampled.owned(), [&](const Index3& at) {
    const Index3 first{at[0] + grid.start(0), at[1] + grid.start(1), at[2] + grid.start(2)};
    Index3 second = first;
    second[axis] = (first[axis] + 1) % grid.spec().count(axis);
    const Ends ends{rho.place(first, kNode), rho.place(second, kNode)};
    if (!rho.changes_branch(ends[0], ends[1]) || !u.changes_branch(ends[0], ends[1])) return;
    sampled[at] = weigh_by_mass(rho, u, ends, sampled[at]);
  });
}

}  // namespace fvfeec
