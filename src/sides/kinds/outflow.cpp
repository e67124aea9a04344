#include "sides/kinds/outflow.hpp"

#include <algorithm>

#include "sides/open/open_stage.hpp"

namespace fvfeec {

// They show only the flow along the side, so an eddy would seem to compress the gas, and feed on that.
void Outflow::continue_strain(NodeField& strain) const {
  for (int layer = 0; layer <= 2; ++layer) {
    for_each_index(nodes(2), [&](const Index3& at) {
      strain[moved(at, side_.axis, layer * side_.outward)] = strain[moved(at, side_.axis, -side_.outward)];
    });
  }
}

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
  const Metric& metric = grid_.metric();
  for_each_index(nodes(), [&](const Index3& at) {
    const auto kinetic_flux = [&](int step) {
      const Index3 node = moved(at, axis, step);
      const auto part = [&](int end) {
        const Index3 beside = moved(node, axis, end - 1);
        return metric.weight(Weights::linear, end, axis, node[axis], kNode) *
               metric.kappa(axis, beside, edge(axis)) * mass_flux[beside];
      };
      return 0.5 * (part(0) + part(1)) * w[node] * w[node];
    };
    energy[at] += 0.5 * side_.outward * dt *
                  metric.scale(Scale::inverse_volume, axis, side_.inner, edge(axis)) *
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

std::unique_ptr<SideStage> Outflow::begin_stage(const Stage& stage) const {
  return std::make_unique<OpenStage>(stage, side_);
}

}  // namespace fvfeec
