#include "terms/dissipation/diffusion.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/wall_heat.hpp"

namespace fvfeec {
namespace {

/// `mu` is a number or a field.
template <class Viscosity>
void add_viscous_stress(const Viscosity& mu, const EdgeField& u, double dt, Conserved& out) {
  const Grid& grid = u.grid();
  NodeVectorField normal(grid);  // tau_aa
  FaceField shear(grid);         // tau_bc, on the faces across a
  compute(grid, grid.box(1), set(normal, fluxes(by_axis([&](auto a) FVFEEC_LAMBDA {
                                   return mu * (2 * diff(u[a], a) - 2.0 / 3 * div(u));
                                 }))),
          set(shear, by_axis([&](auto a) FVFEEC_LAMBDA {
                const auto b = a.next();
                const auto c = b.next();
                return mean(mean(mu, b), c) * (diff(u[b], c) + diff(u[c], b));
              })));
  fill_beyond_boundaries(1, {normal, Beyond::sloped});

  const auto force = by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return diff(normal[a], a) + diff(shear[c], b) + diff(shear[b], c);
  });
  // With these averages the heat at each node is a sum of squares.
  const auto work = by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return mean(normal[a], a) * u[a] + mean(shear[c] * mean(u[b], a), b) + mean(shear[b] * mean(u[c], a), c);
  });
  compute(grid, grid.box(), set(out.m, out.m + dt * force), set(out.energy, out.energy + dt * div(work)));
  count_flux(grid, work, -dt, out.entered.energy);

  const auto stretching = by_axis([&](auto a) FVFEEC_LAMBDA { return normal[a] * diff(u[a], a); });
  const auto strain = by_axis([&](auto a) FVFEEC_LAMBDA {
    return diff(u[a.next()], a.next().next()) + diff(u[a.next().next()], a.next());
  });
  drain_into_sides(dt * (sum(stretching) + dot(shear, strain)), out);
}

}  // namespace

void add_viscosity(const Coefficient& viscosity, const EdgeField& u, double dt, Conserved& out) {
  if (viscosity.is_zero()) return;
  FVFEEC_PROFILE("Viscosity");
  viscosity.visit([&](const auto& mu) { add_viscous_stress(mu, u, dt, out); });
}

void add_conduction(const Fluid& fluid, const SideValues& given, const NodeField& rho, const NodeField& p,
                    double step, double dt, const Heated& out) {
  add_heat_fluxes(given, dt, out);
  if (fluid.conductivity.is_zero()) return;
  FVFEEC_PROFILE("Conduction");
  const Grid& grid = rho.grid();
  NodeField T(grid);
  compute(grid, grid.box(1), set(T, fluid.law.temperature(rho, p)));
  impose_temperatures(fluid.law, given, rho, p, dt / step, T, out);
  fluid.conductivity.visit([&](const auto& kappa) {
    const auto flux = by_axis([&](auto a) FVFEEC_LAMBDA { return mean(kappa, a) * diff(T, a); });
    compute(grid, grid.box(), set(out.energy, out.energy + dt * div(flux)));
    if (out.entered != nullptr) count_flux(grid, flux, -dt, *out.entered);
  });
}

}  // namespace fvfeec
