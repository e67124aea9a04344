#include "terms/diffusion/step_drag.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "physics/energy.hpp"

namespace fvfeec {

NodeField StepDrag::inertia(const NodeField& rho, double dt) const {
  const Grid& grid = rho.grid();
  NodeField result(grid);
  rate_.visit(
      [&](const auto& alpha) { compute(grid, grid.box(kGhostWidth), set(result, rho + dt * alpha * rho)); });
  if (deferred_) compute(grid, grid.box(kGhostWidth), set(result, result + *deferred_));
  return result;
}

// With z = dt alpha, the first stage has taken z / (1 + z) of the flow.
void StepDrag::repeat(double times, double dt, const Conserved& first, const EdgeField& u, Conserved& start) {
  const Grid& grid = first.grid();
  NodeField& deferred = deferred_.emplace(grid);
  rate_.visit([&](const auto& alpha) {
    compute(grid, grid.box(kGhostWidth),
            set(deferred, first.rho * max((times - 1) * dt * lift(alpha) - 1, 0.0)));
  });
  compute(grid, grid.box(), set(start.m, start.m + to_edges(deferred) * u));
}

double braking_rate(const Coefficient& rate, const Conserved& state, const EdgeField& u) {
  if (rate.is_zero()) return 0;
  const Grid& grid = u.grid();
  const auto kinetic = kinetic_energy(state.rho, u);
  std::array<double, 2> sums{};
  rate.visit(
      [&](const auto& alpha) { sums = reduce(grid, grid.box(), sum_of(alpha * kinetic), sum_of(kinetic)); });
  grid.comm().sum_and_max(sums, 2);
  return sums[1] > 0 ? 2 * sums[0] / sums[1] : 0;
}

}  // namespace fvfeec
