#include "terms/dissipation/diffusion.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {

void add_viscosity(double mu, const EdgeField& u, double dt, Conserved& out) {
  if (mu == 0) return;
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

  // What is released in a wall with a temperature goes into that wall.
  const auto stretching = by_axis([&](auto a) FVFEEC_LAMBDA { return normal[a] * diff(u[a], a); });
  NodeField in_walls(grid);
  for (const Side& side : grid.sides()) {
    if (!side.boundary.temperature) continue;
    compute(grid, grid.box().plane(side.axis, side.node),
            set(in_walls, sum(stretching) + 1 / mu * dot(shear, shear)));
  }
  for_each_isothermal_node(grid, 0, [&](const Side&, const Index3& at, double) {
    out.energy[at] -= dt * std::exchange(in_walls[at], 0);
  });
}

void add_conduction(const Gas& gas, const NodeField& rho, const NodeField& p, double step, double dt,
                    NodeField& energy) {
  if (gas.conductivity == 0) return;
  FVFEEC_PROFILE("Conduction");
  const Grid& grid = rho.grid();
  NodeField T(grid);
  compute(grid, grid.box(1), set(T, p / (gas.constant() * rho)));
  for_each_isothermal_node(grid, 1, [&](const Side&, const Index3& at, double wall) { T[at] = wall; });
  // The heat that leaves a wall's nodes for the inside is the wall's.
  for_each_isothermal_node(grid, 0, [&](const Side& side, const Index3& at, double wall) {
    T[moved(at, side.axis, side.outward)] = 2 * wall - T[moved(at, side.axis, -side.outward)];
    const double missing = gas.cv * rho[at] * wall - p[at] / (gas.gamma - 1);
    const double walls_here = 0.5 / grid.share(at);
    energy[at] += missing * dt / (step * walls_here);
  });
  compute(grid, grid.box(), set(energy, energy + dt * gas.conductivity * div(grad(T))));
}

}  // namespace fvfeec
