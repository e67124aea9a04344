#include "terms/outflow.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/halo.hpp"
#include "mesh/reduce.hpp"
#include "physics/waves.hpp"
#include "terms/constraints.hpp"

namespace fvfeec {

SideSpeeds outflow_speeds(double gamma, const State& state) {
  const Grid& grid = state.grid();
  if (!grid.spec().has(BoundaryKind::outflow)) return {};
  std::array<double, 6> speeds{};
  for (const Side& side : grid.sides()) {
    speeds[2 * side.axis + side.end] =
        reduce(grid, grid.box().plane(side.axis, side.node),
               max_of(fast_speed(gamma, state.rho, state.p, magnetic_energy(state.B))))[0];
  }
  grid.comm().sum_and_max(speeds, 0);
  return {{{speeds[0], speeds[1]}, {speeds[2], speeds[3]}, {speeds[4], speeds[5]}}};
}

void level_inflow(const EdgeField& wind, int axis, Array& flux) {
  for_each_outflow_node(flux.grid(), flux.grid().box(2, 1), [&](const Side& side, const Index3& at) {
    const Index3 inner = inner_layer(side, at);
    if (side.axis != axis || side.outward * wind[axis][inner] >= 0) return;
    flux[moved(inner, axis, side.outward)] = flux[inner];
  });
}

void add_outflow_current(const NodeField& rho, const FaceField& B, const EdgeField& E, double dt,
                         EdgeField& J) {
  const Grid& grid = rho.grid();
  for_each_outflow_node(grid, grid.box(1), [&](const Side& side, const Index3& at) {
    const int a = side.axis;
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    const Index3 inner = inner_layer(side, at);
    const auto derivative = [&](int component, int axis) {
      return (E[component][moved(inner, axis, 1)] - E[component][inner]) * grid.inverse_spacing(axis);
    };
    const double h = grid.spec().spacing(a);
    const double reach =
        dt *
        std::sqrt((B[a][at] * B[a][at] + B[b][inner] * B[b][inner] + B[c][inner] * B[c][inner]) / rho[at]);
    if (!(reach > 0)) return;
    // The sheet is as thick as an Alfven wave travels, and only changes that arrive along the normal make
    // one. Where that is over half a cell, stability needs the form that the symmetric operator has.
    const double stiff = std::clamp(4 * reach / h - 1, 0.0, 1.0);
    const auto sheet = [&](double across, double along) {
      return side.outward * dt * ((1 - stiff) * across / reach + stiff * (across - along) / (0.5 * h));
    };
    J[c][at] -= sheet(derivative(c, a), derivative(a, c));
    J[b][at] -= sheet(derivative(b, a), derivative(a, b));
  });
}

double LeavingSound::expansion(const Side& side, const Index3& at) const {
  const Index3 inner = inner_layer(side, at);
  const double rho = 0.5 * (start.rho[inner] + start.rho[moved(inner, side.axis, 1)]);
  const double kick = u[side.axis][inner] - start.m[side.axis][inner] / rho;
  return -side.outward * kick / speeds[side.axis][side.end];
}

void LeavingSound::add_energy(const EdgeField& enthalpy, const NodeField& p, double dt,
                              NodeField& energy) const {
  const Grid& grid = p.grid();
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    const Index3 inner = inner_layer(side, at);
    const double gradient = (p[moved(inner, side.axis, 1)] - p[inner]) * grid.inverse_spacing(side.axis);
    energy[at] -= enthalpy[side.axis][inner] * expansion(side, at) + dt * u[side.axis][inner] * gradient;
  });
}

void LeavingSound::expand(Conserved& state) const {
  const Grid& grid = state.grid();
  NodeField gain(grid);
  gain.fill(0);
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    gain[at] = (state.rho[at] + gain[at]) * std::exp(-expansion(side, at)) - state.rho[at];
  });
  for_each_fixed_node(grid, [&](const Index3& at) { gain[at] = 0; });
  fill_ghosts(1, {gain});
  for (NodeField& scalar : state.scalars)
    compute(grid, grid.box(), set(scalar, scalar + scalar * gain / state.rho));
  compute(grid, grid.box(), set(state.rho, state.rho + gain), set(state.m, state.m + to_edges(gain) * u),
          set(state.energy, state.energy + kinetic_energy(gain, u)));
  fill_ghosts(kGhostWidth, {state.rho});
}

}  // namespace fvfeec
