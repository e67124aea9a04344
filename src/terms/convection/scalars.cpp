#include "terms/convection/scalars.hpp"

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "sides/condition.hpp"
#include "state/derived.hpp"
#include "terms/convection/bounds.hpp"
#include "terms/convection/hancock.hpp"

namespace fvfeec {
namespace {

/// `value` needs three layers of ghosts.
EdgeField scalar_flux(const Carried& carried, const EdgeField& mass_flux, const NodeField& value) {
  const Grid& grid = value.grid();
  EdgeField flux(grid);
  compute(grid, grid.box(1, 0),
          set(flux, fluxes(mass_flux * upwind(carried.limiter, value, carried.slope_weight, mass_flux))));
  continue_flux(carried.u, flux);
  return flux;
}

void carry(const NodeField& base, const EdgeField& flux, double dt, NodeField& out) {
  compute(base.grid(), base.grid().box(), set(out, base - dt * div(flux)));
}

}  // namespace

void transport_scalars(const Conserved& state, const Carried& carried, const EdgeField& mass_flux, double dt,
                       bool predict, Conserved& out) {
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    FVFEEC_PROFILE("Scalars");
    NodeField value = scalar_per_mass(state, n);
    fill_ghosts(3, {value});
    if (predict) {
      value = advect_half_step(carried, value, dt);
      fill_ghosts(3, {value});
    }
    carry(state.scalars[n], scalar_flux(carried, mass_flux, value), dt, out.scalars[n]);
  }
}

void transport_scalars_bounded(const State& state, const Conserved& first, double reach,
                               const Carried& carried, const EdgeField& mass_flux, double dt,
                               const ScalarRanges& ranges, Conserved& out) {
  const Grid& grid = state.grid();
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    FVFEEC_PROFILE("Scalars");
    NodeField value = scalar_per_mass(state, n);
    NodeField middle(grid);
    compute(grid, grid.box(), set(middle, value + reach * (first.scalars[n] / first.rho - value)));
    fill_ghosts(3, {value, middle});
    EdgeField flux = scalar_flux(carried, mass_flux, middle);
    if (carried.limiter.is_bounded()) {
      bound_scalar_flux({value, state.rho, mass_flux, ranges.at(state.scalar_names[n])}, dt, flux);
      continue_flux(carried.u, flux);
    }
    carry(out.scalars[n], flux, dt, out.scalars[n]);
  }
}

ScalarRanges scalar_ranges(const State& state) {
  const Grid& grid = state.grid();
  ScalarRanges ranges;
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    const NodeField& scalar = state.scalars[n];
    const auto [minus_least, most] = largest(grid, -scalar / state.rho, scalar / state.rho);
    ranges[state.scalar_names[n]] = {-minus_least, most};
  }
  return ranges;
}

}  // namespace fvfeec
