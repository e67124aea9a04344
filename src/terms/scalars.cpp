#include "terms/scalars.hpp"

#include "derham/complex.hpp"
#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "terms/derived.hpp"
#include "terms/hancock.hpp"
#include "terms/outflow.hpp"

namespace fvfeec {

void transport_scalars(const Conserved& state, const Carried& carried, const EdgeField& mass_flux, double dt,
                       bool predict, const Conserved& base, Conserved& out) {
  const Grid& grid = state.grid();
  // A tracer should stay within its first range, so its extrema get no room.
  Carried tracer = carried;
  tracer.limiter.curvature = 0;
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    FVFEEC_PROFILE("Scalars");
    NodeField value = scalar_per_mass(state, n);
    fill_ghosts(3, {value});
    if (predict) {
      value = advect_half_step(tracer, value, dt);
      fill_ghosts(3, {value});
    }
    EdgeField flux(grid);
    compute(grid, grid.box(1, 0),
            set(flux, fluxes(mass_flux * upwind(tracer.limiter, value, tracer.slope_weight, mass_flux))));
    level_inflow(carried.u, flux);
    compute(grid, grid.box(), set(out.scalars[n], base.scalars[n] - dt * div(flux)));
  }
}

}  // namespace fvfeec
