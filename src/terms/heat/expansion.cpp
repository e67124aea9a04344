#include "terms/heat/expansion.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "state/derived.hpp"
#include "state/survey.hpp"
#include "terms/convection/momentum_flux.hpp"

namespace fvfeec {
namespace {

/// The Courant numbers of sound between which the flux moves. A step that follows a shock stays below both.
constexpr double kFrom = 0.7;
constexpr double kTo = 1.2;

template <int C>
void carry(const EdgeField& flux, const EdgeField& u, double dt, Conserved& out) {
  Interfaces<C> w(u.grid());
  compute(u.grid(), u.grid().box(1), set(w, fluxes(centred(u, Axis<C>{}))));
  carry_momentum<C>(flux, w, dt, out, out);
}

}  // namespace

Expansion::Expansion(const Fluid& fluid, const State& state, const EdgeField& u, double dt)
    : state_(state), weight_(state.grid()) {
  const Grid& grid = state.grid();

  fluid.drag.visit([&](const auto& drag) {
    const auto courant =
        dt * crossings(grid) * fluid.law.sound_speed(state.rho, state.p) / sqrt(1 + dt * lift(drag));
    compute(grid, grid.box(3), set(weight_, min(max(1 / (kTo - kFrom) * (courant - kFrom), 0.0), 1.0)));
  });
  if (largest(grid, weight_)[0] == 0) return;
  Carrier& carrier = carrier_.emplace(Carrier{EdgeField(grid), EdgeField(grid)});
  carrier.u.copy_from(u);
  // A mean that favoured the thin side of a jump would be unstable: the explicit flux may carry the dense
  // one.
  compute(grid, grid.box(2, 1), set(carrier.rho, fluxes(to_edges(weight_) * to_edges(state.rho))));
}

void Expansion::add_mass(const EdgeField& u, double dt, NodeField& rho) const {
  if (!carrier_) return;
  compute(u.grid(), u.grid().box(), set(rho, rho - dt * div(carrier_->rho * (u - carrier_->u))));
}

void Expansion::add(const EdgeField& u, double dt, Conserved& out) const {
  if (!carrier_) return;
  FVFEEC_PROFILE("Expansion");
  const Grid& grid = u.grid();
  EdgeField flux(grid);
  compute(grid, grid.box(2, 1), set(flux, fluxes(carrier_->rho * (u - carrier_->u))));
  compute(grid, grid.box(), set(out.rho, out.rho - dt * div(flux)));
  count_flux(grid, flux, dt, out.entered.mass);
  carry<0>(flux, carrier_->u, dt, out);
  carry<1>(flux, carrier_->u, dt, out);
  carry<2>(flux, carrier_->u, dt, out);
  for (std::size_t n = 0; n < out.scalars.size(); ++n) {
    NodeField value = scalar_per_mass(state_, n);
    fill_ghosts(1, {value});
    compute(grid, grid.box(), set(out.scalars[n], out.scalars[n] - dt * div(flux * to_edges(value))));
  }
}

}  // namespace fvfeec
