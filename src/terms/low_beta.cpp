#include "terms/low_beta.hpp"

#include <cmath>
#include <limits>

#include "derham/cross_product.hpp"
#include "mesh/halo.hpp"
#include "mesh/reduce.hpp"
#include "parallel/profile.hpp"
#include "terms/constraints.hpp"

namespace fvfeec {

double aligned_force_over_pressure(const State& state) {
  FVFEEC_PROFILE("AlignedForce");
  const Grid& grid = state.grid();
  EdgeField J(grid);
  NodeVectorField B(grid);
  compute(grid, grid.box(2), set(J, curl(state.B)), set(B, project(state.B)));
  clear_closed_sides(J);
  EdgeField excess(grid);
  compute(grid, grid.box(1, 0), set(excess, cross(J, state.B) - cross(J, B)));
  fill_beyond_boundaries(1, {excess, Beyond::zero});

  const auto aligned = square(sum(to_nodes(excess) * B) / state.p) / (sum(square(B)) + 1e-300);
  auto sums = reduce(grid, grid.box(), integral_of(grid, aligned), integral_of(grid, square(J)),
                     integral_of(grid, square(curl(J))));
  grid.comm().sum_and_max(sums, 3);
  // The force acts over the length on which the current varies.
  const double length = std::sqrt(sums[1] / sums[2]);
  return length > grid.spec().smallest_spacing() ? length * std::sqrt(sums[0] / grid.spec().cell_count()) : 0;
}

double energy_within_currents(double gamma, const State& state) {
  const Grid& grid = state.grid();
  const auto J2 = dot(curl(state.B), curl(state.B));
  auto sums = reduce(grid, grid.box(), integral_of(grid, J2), integral_of(grid, square(J2) / state.p));
  grid.comm().sum_and_max(sums, 2);
  if (!(sums[1] > 0)) return std::numeric_limits<double>::infinity();
  return sums[0] * sums[0] / sums[1] * grid.spec().cell_volume() / (gamma - 1);
}

}  // namespace fvfeec
