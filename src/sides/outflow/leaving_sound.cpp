#include "sides/outflow/leaving_sound.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "sides/outflow/leaving_field.hpp"

namespace fvfeec {
namespace {

/// The normal derivative of the tangential field's pressure, between the two outer layers.
double magnetic_derivative(const FaceField& B, const Side& side, const Index3& inner) {
  const auto pressure = [&](const Index3& at) {
    const auto part = [&](int component, int along) {
      const double first = B[component][at];
      const double second = B[component][moved(at, along, -1)];
      return 0.25 * (first * first + second * second);
    };
    return part((side.axis + 1) % 3, (side.axis + 2) % 3) + part((side.axis + 2) % 3, (side.axis + 1) % 3);
  };
  return side.outward * (pressure(inner) - pressure(moved(inner, side.axis, -side.outward))) *
         B.grid().inverse_spacing(side.axis);
}

}  // namespace

LeavingSound::LeavingSound(const Stage& stage, const Constraints& constraints, const EdgeField& pushed,
                           const EdgeField& u, const FaceField& B)
    : stage_(stage), pushed_(pushed), B_(B) {
  const Grid& grid = u.grid();
  if (!grid.spec().has(BoundaryKind::outflow)) return;
  EdgeField& drag = drag_.emplace(grid);
  EdgeField& mobile = mobile_.emplace(grid);
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    const Index3 inner = inner_layer(side, at);
    const Array& normal = u[side.axis];
    double curvature = 0;
    for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      curvature += (normal[moved(inner, axis, 1)] - 2 * normal[inner] + normal[moved(inner, axis, -1)]) *
                   grid.inverse_spacing(axis) * grid.inverse_spacing(axis);
    }
    drag[side.axis][inner] = stage.dt * stage.gas.viscosity * curvature;
    mobile[side.axis][inner] = 1;
  });
  constraints.clear(mobile);
}

double LeavingSound::expansion(const NodeField& p, double velocity, const Side& side,
                               const Index3& at) const {
  const Conserved& start = stage_.start;
  const int axis = side.axis;
  const Index3 inner = inner_layer(side, at);
  const double rho = edge_density(start.rho, axis, inner);
  const double unmagnetised = pushed_[axis][inner] - stage_.dt * edge_gradient(p, side.axis, inner);
  const double gas_impulse = unmagnetised - start.m[axis][inner] + (*drag_)[axis][inner];
  // Tension alone compresses nothing, as in a wave that runs along the side. So the Lorentz force counts only
  // as far as a magnetic pressure gradient can account for it.
  const double most = -2 * stage_.dt * magnetic_derivative(B_, side, inner);
  const double lorentz = rho * velocity - unmagnetised;
  const double stiff = outflow_stiffness(stage_, side);
  const double field_impulse =
      std::lerp(std::clamp(lorentz, std::min(most, 0.0), std::max(most, 0.0)), lorentz, stiff);
  const WaveSpeeds& speeds = stage_.side_speeds[axis][side.end];
  // Where stiff gas and field balance, their large impulses must cancel here too.
  const double field_speed =
      stage_.kind == StageKind::in_turn ? speeds.sum : std::lerp(speeds.sum, speeds.sound, stiff);
  return -side.outward * (*mobile_)[axis][inner] *
         (gas_impulse / speeds.sound + field_impulse / field_speed) / rho;
}

void LeavingSound::add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                              NodeField& energy) const {
  const Grid& grid = p.grid();
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    const Index3 inner = inner_layer(side, at);
    energy[at] -= enthalpy[side.axis][inner] * expansion(p, u[side.axis][inner], side, at) +
                  stage_.dt * u[side.axis][inner] * edge_gradient(p, side.axis, inner);
  });
}

double LeavingSound::gain_with(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                               const EdgeField& m, const Side& side, const Index3& at) const {
  const int axis = side.axis;
  const Index3 inner = inner_layer(side, at);
  const double push = stage_.dt * edge_gradient(p, axis, inner);
  const double forced = (m[axis][inner] - push) / edge_density(stage_.start.rho, axis, inner);
  // What the forces still lack is taken to come from the pressure.
  const double lacking = -side.outward * (*mobile_)[axis][inner] * (u[axis][inner] - forced) /
                         stage_.side_speeds[axis][side.end].sound;
  return -enthalpy[axis][inner] * (expansion(p, forced, side, at) + lacking);
}

void LeavingSound::expand(const NodeField& p, const EdgeField& u, Conserved& state) const {
  const Grid& grid = state.grid();
  NodeField gain(grid);
  gain.fill(0);
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    gain[at] =
        (state.rho[at] + gain[at]) * std::exp(-expansion(p, u[side.axis][inner_layer(side, at)], side, at)) -
        state.rho[at];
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
