#include "terms/fronts.hpp"

#include "mesh/halo.hpp"
#include "mesh/reduce.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"

namespace fvfeec {

Real3 find_front_speed(const Gas& gas, const State& state, const EdgeField& u) {
  FVFEEC_PROFILE("Fronts");
  // A front is followed in full if the velocity's second difference along the field is this much of the
  // Alfven speed.
  constexpr double kSharp = 2e-3;
  const Grid& grid = state.grid();
  const double h = grid.spec().smallest_spacing();
  NodeVectorField b(grid);
  NodeVectorField flow(grid);
  compute(grid, grid.box(2), set(b, to_nodes(state.B) / sqrt(2 * magnetic_energy(state.B) + 1e-300)),
          set(flow, to_nodes(u)));
  // A mirror would turn shear at a side into a kink.
  fill_beyond_boundaries(2, {flow, Beyond::linear});
  const auto step_along = [&](const NodeVectorField& v) FVFEEC_LAMBDA {
    return by_axis([&](auto c) FVFEEC_LAMBDA { return h * sum(b * to_nodes(grad(v[c]))); });
  };
  NodeVectorField shear(grid);
  compute(grid, grid.box(1), set(shear, step_along(flow)));
  const auto kink = step_along(shear);
  const auto across_field = sum(square(kink)) - square(sum(b * kink));
  const auto alfven_squared = 2 * magnetic_energy(state.B) / state.rho + 1e-300;
  const auto seen = min(square(across_field / (kSharp * kSharp * alfven_squared)), 1.0);
  // Viscosity and resistivity may smooth a front by themselves.
  const auto smoothing = (gas.viscosity / state.rho + gas.resistivity) / h;
  const auto speed = seen * max(abs(b) * sqrt(alfven_squared) - smoothing, 0.0);
  Real3 largest = reduce(grid, grid.box(), max_of(speed.x), max_of(speed.y), max_of(speed.z));
  grid.comm().sum_and_max(largest, 0);
  return largest;
}

}  // namespace fvfeec
