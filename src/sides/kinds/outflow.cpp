#include "sides/kinds/outflow.hpp"

#include <algorithm>

#include "sides/open/leaving_field.hpp"
#include "sides/open/leaving_sound.hpp"
#include "sides/open/open_waves.hpp"

namespace fvfeec {

// Where gas enters, it brings the state of the side.
void Outflow::continue_flux(const EdgeField& u, int axis, Array& flux) const {
  if (axis != side_.axis) return;
  for_each_index(grid_.box(2, 1).plane(axis, side_.inner), [&](const Index3& at) {
    if (side_.outward * u[axis][at] < 0) flux[moved(at, axis, side_.outward)] = flux[at];
  });
}

// A node on the side holds the kinetic energy of the edge inside it alone, so it takes that edge's budget.
void Outflow::correct_kinetic_energy(int axis, const Array& mass_flux, const Array& w, double dt,
                                     NodeField& energy) const {
  if (axis != side_.axis) return;
  for_each_index(nodes(), [&](const Index3& at) {
    const auto kinetic_flux = [&](int step) {
      const Index3 node = moved(at, axis, step);
      return 0.25 * (mass_flux[moved(node, axis, -1)] + mass_flux[node]) * w[node] * w[node];
    };
    energy[at] += 0.5 * side_.outward * dt * grid_.inverse_spacing(axis) *
                  (kinetic_flux(-1) - 2 * kinetic_flux(0) + kinetic_flux(1));
  });
}

// A centred flux is unstable where gas enters.
void Outflow::upwind_field(const EdgeField& u, const FaceField& B, EdgeField& E) const {
  for_each_index(nodes(1), [&](const Index3& at) {
    const int a = side_.axis;
    const Index3 inner = side_.inside(at);
    const auto excess = [&](int component, int along) {
      const double wind = 0.5 * (u[a][inner] + u[a][moved(inner, along, 1)]);
      const double step = B[component][inner] - B[component][moved(inner, a, -side_.outward)];
      return side_.outward * wind < 0 ? 0.5 * wind * step : 0;
    };
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    E[b][moved(at, a, -side_.outward)] += excess(c, b);
    E[c][moved(at, a, -side_.outward)] -= excess(b, c);
  });
}

void Outflow::add_compression(const Stage& stage, const EdgeField& u, double sign, EdgeField& E) const {
  add_outflow_compression(stage, side_, u, sign, E);
}

void Outflow::add_current(const Stage& stage, const EdgeField& u, const EdgeField& E, EdgeField& J) const {
  add_outflow_current(stage, side_, u, E, J);
}

// Its cell is in effect as wide as sound travels in the stage.
double Outflow::acoustic_width(const Stage& stage) const {
  const double reach =
      std::max(stage.method.theta_p, 1e-3) * stage.dt * stage.side_speeds[side_.axis][side_.end].sound;
  return reach * grid_.inverse_spacing(side_.axis);
}

bool Outflow::gas_answers(const Stage& stage) const { return !evens_out(stage, side_.axis, side_.end); }

// For symmetry, its half cell is closed to a change of the velocity.
void Outflow::correct_tension(const NodeField& modulus, const EdgeField& v, NodeField& tension) const {
  for_each_index(grid_.box(0, 1).plane(side_.axis, side_.node), [&](const Index3& at) {
    tension[at] -=
        2 * side_.outward * grid_.inverse_spacing(side_.axis) * modulus[at] * v[side_.axis][side_.inside(at)];
  });
}

void Outflow::add_pressure(const Stage& stage, const NodeField& modulus, const EdgeField& before,
                           const EdgeField& after, NodeField& p) const {
  for_each_index(nodes(), [&](const Index3& at) {
    const Index3 inner = side_.inside(at);
    const double outflow = side_.outward * (after[side_.axis][inner] - before[side_.axis][inner]);
    p[at] += modulus[at] * outflow / stage.side_speeds[side_.axis][side_.end].sound;
  });
}

std::unique_ptr<SideStage> Outflow::begin_stage(const StageStart& start) const {
  return std::make_unique<LeavingSound>(start, side_);
}

}  // namespace fvfeec
