#include "terms/stages/numerical_heat.hpp"

#include <limits>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"

namespace fvfeec {

StageReport measure_false_work(const Stage& stage, const EdgeField& work, const EdgeField& wanted,
                               const FaceField& B) {
  const Grid& grid = B.grid();
  const auto heat = work - wanted;
  const auto p = to_edges(stage.step_start.p);
  const auto per_energy = stage.fluid.law.pressure_per_energy(to_edges(stage.step_start.rho), p);
  auto sums = reduce(grid, grid.box(), over_cells(grid, per_energy * abs(heat) / p), integral_of(grid, heat),
                     integral_of(grid, B * (B - stage.start.B)));
  grid.comm().sum_and_max(sums, 3);
  return {.leftover = sums[0] / grid.spec().cell_count(),
          .field_gain = (sums[1] + sums[2]) * grid.spec().cell_volume()};
}

double energy_within_currents(const GasLaw& law, const State& state) {
  const Grid& grid = state.grid();
  const auto J2 = dot(curl(state.B), curl(state.B));
  auto sums = reduce(grid, grid.box(), integral_of(grid, J2),
                     integral_of(grid, square(J2) / law.energy(state.rho, state.p)));
  grid.comm().sum_and_max(sums, 2);
  if (!(sums[1] > 0)) return std::numeric_limits<double>::infinity();
  return sums[0] * sums[0] / sums[1] * grid.spec().cell_volume();
}

}  // namespace fvfeec
