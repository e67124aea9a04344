#include "sides/open/leaving_sound.hpp"

#include <algorithm>
#include <cmath>

#include "sides/edges.hpp"
#include "sides/open/leaving_field.hpp"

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

LeavingSound::LeavingSound(const StageStart& start, const Side& side)
    : stage_(start.stage), pushed_(start.pushed), B_(start.B), side_(side) {
  const Grid& grid = B_.grid();
  const Array& normal = start.u[side.axis];
  const Box layer = grid.box().plane(side.axis, side.inner);
  spokes_.reserve(layer.size());
  for_each_index(layer, [&](const Index3& inner) {
    double curvature = 0;
    for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      curvature += (normal[moved(inner, axis, 1)] - 2 * normal[inner] + normal[moved(inner, axis, -1)]) *
                   grid.inverse_spacing(axis) * grid.inverse_spacing(axis);
    }
    const Index3 node = moved(inner, side.axis, side.node - side.inner);
    spokes_.push_back({node, inner, stage_.dt * stage_.fluid.viscosity.at(node) * curvature});
  });
  for (const Pin& pin : start.pins) {
    if (pin.axis == side.axis && layer.contains(pin.at)) spokes_[layer.place_of(pin.at)].mobile = 0;
  }
}

double LeavingSound::expansion(const NodeField& p, double velocity, const Spoke& spoke) const {
  const Conserved& start = stage_.start;
  const int axis = side_.axis;
  const Index3& inner = spoke.inner;
  const double rho = edge_density(start.rho, axis, inner);
  const double unmagnetised = pushed_[axis][inner] - stage_.dt * edge_gradient(p, axis, inner);
  const double gas_impulse = unmagnetised - start.m[axis][inner] + spoke.drag;
  // Tension alone compresses nothing, as in a wave that runs along the side_. So the Lorentz force counts
  // only as far as a magnetic pressure gradient can account for it.
  const double most = -2 * stage_.dt * magnetic_derivative(B_, side_, inner);
  const double lorentz = rho * velocity - unmagnetised;
  const double stiff = outflow_stiffness(stage_, side_);
  const double field_impulse =
      std::lerp(std::clamp(lorentz, std::min(most, 0.0), std::max(most, 0.0)), lorentz, stiff);
  const WaveSpeeds& speeds = stage_.side_speeds[axis][side_.end];
  // Where stiff gas and field balance, their large impulses must cancel here too.
  const double field_speed =
      stage_.kind == StageKind::in_turn ? speeds.sum : std::lerp(speeds.sum, speeds.sound, stiff);
  return -side_.outward * spoke.mobile * (gas_impulse / speeds.sound + field_impulse / field_speed) / rho;
}

void LeavingSound::add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                              NodeField& energy) const {
  const int axis = side_.axis;
  for (const Spoke& spoke : spokes_) {
    const double velocity = u[axis][spoke.inner];
    energy[spoke.node] -= enthalpy[axis][spoke.inner] * expansion(p, velocity, spoke) +
                          stage_.dt * velocity * edge_gradient(p, axis, spoke.inner);
  }
}

void LeavingSound::add_enthalpy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                                const EdgeField& m, NodeField& gain) const {
  const int axis = side_.axis;
  for (const Spoke& spoke : spokes_) {
    const Index3& inner = spoke.inner;
    const double push = stage_.dt * edge_gradient(p, axis, inner);
    const double forced = (m[axis][inner] - push) / edge_density(stage_.start.rho, axis, inner);
    // What the forces still lack is taken to come from the pressure.
    const double lacking =
        -side_.outward * spoke.mobile * (u[axis][inner] - forced) / stage_.side_speeds[axis][side_.end].sound;
    gain[spoke.node] -= enthalpy[axis][inner] * (expansion(p, forced, spoke) + lacking);
  }
}

void LeavingSound::add_mass(const NodeField& rho, const NodeField& p, const EdgeField& u,
                            NodeField& gain) const {
  for (const Spoke& spoke : spokes_) {
    const Index3& at = spoke.node;
    gain[at] = (rho[at] + gain[at]) * std::exp(-expansion(p, u[side_.axis][spoke.inner], spoke)) - rho[at];
  }
}

}  // namespace fvfeec
