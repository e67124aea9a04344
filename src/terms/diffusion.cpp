#include "terms/diffusion.hpp"

#include "derham/complex.hpp"
#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

void add_viscosity(double mu, const EdgeField& u, double dt, Conserved& out) {
  FVFEEC_PROFILE("Viscosity");
  const Grid& grid = u.grid();
  NodeVectorField normal(grid);  // tau_aa
  FaceField shear(grid);         // tau_bc, on the faces across a
  compute(grid, grid.box(1), set(normal, fluxes(by_axis([&](auto a) FVFEEC_LAMBDA {
                                   return mu * (2 * diff(u[a], a) - 2.0 / 3 * div(u));
                                 }))),
          set(shear, by_axis([&](auto a) FVFEEC_LAMBDA {
                const auto b = a.next();
                const auto c = b.next();
                return mu * (diff(u[b], c) + diff(u[c], b));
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
}

void add_conduction(const Gas& gas, const State& state, double step, double dt, Conserved& out) {
  FVFEEC_PROFILE("Conduction");
  const Grid& grid = state.grid();
  NodeField T(grid);
  compute(grid, grid.box(1), set(T, state.p / (gas.constant() * state.rho)));
  const auto for_each_isothermal_node = [&](int layers, const auto& visit) {
    for (const Side& side : grid.sides()) {
      if (!side.boundary.temperature) continue;
      for_each_index(grid.box(layers).plane(side.axis, side.node),
                     [&](const Index3& at) { visit(side, at, *side.boundary.temperature); });
    }
  };
  for_each_isothermal_node(1, [&](const Side&, const Index3& at, double wall) { T[at] = wall; });
  // The heat that leaves a wall's nodes for the inside is the wall's.
  for_each_isothermal_node(0, [&](const Side& side, const Index3& at, double wall) {
    T[moved(at, side.axis, side.outward)] = 2 * wall - T[moved(at, side.axis, -side.outward)];
    const double missing = gas.cv * state.rho[at] * wall - state.p[at] / (gas.gamma - 1);
    const double walls_here = 0.5 / grid.share(at);
    out.energy[at] += missing * dt / (step * walls_here);
  });
  compute(grid, grid.box(), set(out.energy, out.energy + dt * gas.conductivity * div(grad(T))));
}

}  // namespace

void add_diffusion(const Gas& gas, const State& state, const EdgeField& u, double step, double dt,
                   Conserved& out) {
  if (gas.viscosity > 0) add_viscosity(gas.viscosity, u, dt, out);
  if (gas.conductivity > 0) add_conduction(gas, state, step, dt, out);
}

}  // namespace fvfeec
