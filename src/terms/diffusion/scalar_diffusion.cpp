#include "terms/diffusion/scalar_diffusion.hpp"

#include <limits>

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "state/derived.hpp"

namespace fvfeec {

ScalarDiffusion::ScalarDiffusion(const Fluid& fluid, const State& state, CountedSolver& solver)
    : fluid_(fluid), given_(state.grid(), false) {
  for (std::size_t n = 0; n < fluid.diffusivities.size(); ++n) {
    if (!fluid.diffusivities[n].is_zero()) scalars_.try_emplace(n, scalar_per_mass(state, n), given_, solver);
  }
}

void ScalarDiffusion::advance(const Conserved& start, double dt, Conserved& out) {
  FVFEEC_PROFILE("ScalarDiffusion");
  constexpr double kLargest = std::numeric_limits<double>::max();
  const Grid& grid = out.grid();
  NodeField uniform(grid);
  uniform.fill(1);
  for (auto& [n, diffusion] : scalars_) {
    NodeField k(grid);
    fluid_.diffusivities[n].visit([&](const auto& D) { compute(grid, grid.box(1), set(k, D * start.rho)); });
    diffusion.conductance().set_isotropic(dt, k, uniform);
    const NodeField target = scalar_per_mass(start, n);
    diffusion.impose(target);
    diffusion.solve(start.rho, target);
    NodeField gain = diffusion.settle(start.rho, target, {kLargest, -kLargest});
    given_.set(0, gain);
    compute(grid, grid.box(), set(out.scalars[n], start.scalars[n] + gain));
  }
}

void ScalarDiffusion::repeat(double times) {
  for (auto& entry : scalars_) entry.second.repeat(times);
}

}  // namespace fvfeec
