#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "terms/convection/bounds.hpp"
#include "terms/convection/momentum_flux.hpp"
#include "terms/convection/transport.hpp"

namespace fvfeec {
namespace {

template <int C>
void transport_momentum(const Carried& carried, const EdgeField& mass_flux, double dt, const Conserved& base,
                        Conserved& out) {
  const Grid& grid = base.grid();
  constexpr Axis<C> c;
  const auto wind = carrier(mass_flux, c);
  Interfaces<C> w(grid);
  compute(grid, grid.box(1), set(w, fluxes(by_axis([&](auto a) FVFEEC_LAMBDA {
                                   return upwind(carried.limiter, carried.u[c], mean(carried.slope_weight, c),
                                                 wind[a], a);
                                 }))));
  continue_flux(carried.u, w);
  carry_momentum<C>(mass_flux, w, dt, base, out);
}

}  // namespace

EdgeField transport_upwind(const Carried& carried, double dt, const Conserved& base, Conserved& out,
                           const NodeField* origin) {
  FVFEEC_PROFILE("Transport");
  const Grid& grid = base.grid();
  const EdgeField& u = carried.u;
  EdgeField mass_flux(grid);
  compute(grid, grid.box(2, 1),
          set(mass_flux,
              fluxes(u * upwind(DensityLimiter{carried.limiter}, carried.rho, carried.slope_weight, u))));
  continue_flux(u, mass_flux);
  if (origin != nullptr && carried.limiter.is_bounded()) {
    bound_mass_flux(*origin, u, dt, mass_flux);
    continue_flux(u, mass_flux);
  }
  compute(grid, grid.box(), set(out.rho, base.rho - dt * div(mass_flux)));
  out.entered = base.entered;
  count_flux(grid, mass_flux, dt, out.entered.mass);
  transport_momentum<0>(carried, mass_flux, dt, base, out);
  transport_momentum<1>(carried, mass_flux, dt, base, out);
  transport_momentum<2>(carried, mass_flux, dt, base, out);
  return mass_flux;
}

}  // namespace fvfeec
