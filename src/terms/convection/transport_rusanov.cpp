#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "terms/convection/momentum_flux.hpp"
#include "terms/convection/transport.hpp"

namespace fvfeec {
namespace {

/// The mean of the two reconstructed values at each interface, and the jump from the lower to the upper.
template <class Values>
struct Sides {
  Values centre;
  Values jump;

  template <Stagger S>
  Sides(const Limiter& limiter, const Field<S>& f, const Field<S>& weight)
      : centre(f.grid()), jump(f.grid()) {
    const auto each_axis = [&](const auto& rule) FVFEEC_LAMBDA {
      return fluxes(by_axis([&](auto a) FVFEEC_LAMBDA { return both_sides(rule, limiter, f, weight, a); }));
    };
    compute<Grids::uniform>(
        f.grid(), f.grid().box(S == kNode ? 2 : 1, 1),
        set(centre, each_axis([](Pack below, Pack above) FVFEEC_LAMBDA { return 0.5 * (below + above); })),
        set(jump, each_axis([](Pack below, Pack above) FVFEEC_LAMBDA { return above - below; })));
  }
};

FVFEEC_INLINE auto on_edges(const NodeVectorField& speed) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return larger(speed[a], a); });
}

template <int C>
void transport_momentum(const Carried& carried, const NodeVectorField& speed, const EdgeField& mass_flux,
                        double dt, const Conserved& base, Conserved& out) {
  const Grid& grid = base.grid();
  constexpr Axis<C> c;
  Field<edge(C)> weight(grid);
  compute<Grids::uniform>(grid, grid.box(2, 1), set(weight, mean(carried.slope_weight, c)));
  Sides<Interfaces<C>> w(carried.limiter, carried.u[c], weight);
  carry_momentum<C>(mass_flux, w.centre, dt, base, out);

  const auto diffusivity = by_axis([&](auto a) FVFEEC_LAMBDA {
    if constexpr (decltype(a)::kIndex == C) {
      return 0.5 * speed[a] * carried.rho;
    } else {
      return 0.5 * larger(larger(speed[a], a), c) * mean(mean(carried.rho, a), c);
    }
  });
  Interfaces<C>& stress = w.jump;
  compute<Grids::uniform>(grid, grid.box(1), set(stress, fluxes(diffusivity * w.jump)));
  continue_flux(carried.u, stress);
  add_stress_at<C, Grids::uniform>(stress, w.centre, dt, out);
  count_flux(grid, carrier(stress * w.centre, c), -dt, out.entered.energy);
}

}  // namespace

EdgeField transport_rusanov(const Carried& carried, const NodeVectorField& speed, double dt,
                            const Conserved& base, Conserved& out) {
  FVFEEC_PROFILE("TransportRusanov");
  const Grid& grid = base.grid();
  EdgeField mass_flux(grid);
  {
    const Sides<EdgeField> rho(carried.limiter, carried.rho, carried.slope_weight);
    compute<Grids::uniform>(
        grid, grid.box(2, 1),
        set(mass_flux, fluxes(carried.u * rho.centre - 0.5 * on_edges(speed) * rho.jump)));
  }
  continue_flux(carried.u, mass_flux);
  compute<Grids::uniform>(grid, grid.box(), set(out.rho, base.rho - dt * div(mass_flux)));
  out.entered = base.entered;
  count_flux(grid, mass_flux, dt, out.entered.mass);
  transport_momentum<0>(carried, speed, mass_flux, dt, base, out);
  transport_momentum<1>(carried, speed, mass_flux, dt, base, out);
  transport_momentum<2>(carried, speed, mass_flux, dt, base, out);
  return mass_flux;
}

void add_rusanov_heat_flux(const Carried& carried, const NodeVectorField& speed, const NodeField& p,
                           const GasLaw& law, double dt, Conserved& out) {
  const Grid& grid = p.grid();
  const Sides<EdgeField> pressure(carried.limiter, p, carried.slope_weight);
  // The acoustic term upwinds the internal energy, which is the flow speed's part of this flux.
  const auto excess = max(on_edges(speed) - abs(carried.u), 0.0);
  EdgeField flux(grid);
  compute<Grids::uniform>(
      grid, grid.box(1, 0),
      set(flux,
          fluxes(excess * law.energy_per_pressure(to_edges(carried.rho), to_edges(p)) * pressure.jump)));
  continue_flux(carried.u, flux);
  compute<Grids::uniform>(grid, grid.box(), set(out.energy, out.energy + 0.5 * dt * div(flux)));
  count_flux(grid, flux, -0.5 * dt, out.entered.energy);
}

}  // namespace fvfeec
