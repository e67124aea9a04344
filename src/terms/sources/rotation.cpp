#include "terms/sources/rotation.hpp"

#include <cmath>

#include "derham/complex.hpp"
#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

void Rotation::add_rates(const GasLaw& /*law*/, SourceRates& rates) const {
  rates.rotation = 2 * std::hypot(omega_[0], omega_[1], omega_[2]);
}

EdgeField Rotation::turn(const NodeField& rho, const EdgeField& u, double dt) const {
  const Grid& grid = u.grid();
  const auto axis = by_axis([&](auto a) FVFEEC_LAMBDA { return 2 * dt * omega_[a]; });
  EdgeField turned(grid);
  compute(grid, grid.box(), set(turned, to_edges(rho * cross_at_nodes(to_nodes(u), axis)) / to_edges(rho)));
  fill_ghosts(1, {{turned, Beyond::flow}});
  return turned;
}

// The change of the velocity within the step is turned too, as in the exponential Runge-Kutta method of Cox
// and Matthews (2002). So an inertial oscillation is exact, no inertial wave grows, and a balance stays.
void Rotation::add_explicit(const Flow& flow, double dt, Conserved& out) {
  FVFEEC_PROFILE("Sources");
  const Grid& grid = out.grid();
  EdgeField u(grid);
  u.copy_from(flow.u);
  if (flow.reach != 0) {
    constexpr double kUnseen = 1e-7;
    EdgeField term(grid);
    compute(grid, grid.box(), set(term, flow.u - flow.before.m / to_edges(flow.before.rho)));
    fill_ghosts(1, {{term, Beyond::flow}});
    const double angle = 2 * dt * std::hypot(omega_[0], omega_[1], omega_[2]);
    double size = angle;
    for (int n = 3; size > kUnseen; ++n) {
      term = turn(flow.rho, term, dt / n);
      compute(grid, grid.box(1), set(u, u + term));
      size *= angle / (n + 1);
    }
  }
  const EdgeField turned = turn(flow.rho, u, dt);
  compute(grid, grid.box(), set(out.m, out.m + to_edges(flow.rho) * turned));
}

}  // namespace fvfeec
