#include "terms/convection/hancock.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"

namespace fvfeec {
namespace {

template <int C>
void advect_velocity(const Carried& carried, double dt, EdgeField& predicted) {
  constexpr Axis<C> c;
  const EdgeField& u = carried.u;
  const auto change = sum(by_axis([&](auto a) FVFEEC_LAMBDA {
    if constexpr (decltype(a)::kIndex == C) {
      return u[c] * slope(carried.limiter, u[c], a);
    } else {
      return mean(mean(u[a], a), c) * slope(carried.limiter, u[c], a);
    }
  }));
  compute<Grids::uniform>(u.grid(), u.grid().box(),
                          set(predicted[c], u[c] - 0.5 * dt * mean(carried.slope_weight, c) * change));
}

}  // namespace

NodeField advect_half_step(const Carried& carried, const NodeField& f, double dt) {
  const auto slopes = by_axis([&](auto a) FVFEEC_LAMBDA { return slope(carried.limiter, f, a); });
  NodeField result(f.grid());
  compute<Grids::uniform>(
      f.grid(), f.grid().box(),
      set(result, f - 0.5 * dt * carried.slope_weight * sum(to_nodes(carried.u) * slopes)));
  return result;
}

Prediction::Prediction(const Carried& carried, const NodeField& pressure, double dt)
    : rho(advect_half_step(carried, carried.rho, dt)),
      u(pressure.grid()),
      p(advect_half_step(carried, pressure, dt)) {
  FVFEEC_PROFILE("Hancock");
  const Grid& grid = pressure.grid();
  compute<Grids::uniform>(grid, grid.box(),
                          set(rho, rho - 0.5 * dt * carried.slope_weight * carried.rho * div(carried.u)));
  advect_velocity<0>(carried, dt, u);
  advect_velocity<1>(carried, dt, u);
  advect_velocity<2>(carried, dt, u);
  fill_ghosts(kGhostWidth, {rho, p, {u, Beyond::flow}});
}

}  // namespace fvfeec
