#include "terms/front_viscosity.hpp"

#include <algorithm>

#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "terms/jump_viscosity.hpp"
#include "terms/momentum_flux.hpp"

namespace fvfeec {
namespace {

/// For the interfaces across each axis. It lives at the nodes, with two layers of ghosts.
NodeVectorField find_viscous_speed(const WaveStep& step, double fronts) {
  constexpr double kOfAlfvenSpeed = 0.8;
  constexpr double kMostDiffusion = 0.39;  // a half would be unstable
  const Grid& grid = step.state.grid();
  NodeVectorField flow(grid);
  compute(grid, grid.box(1), set(flow, to_nodes(step.u)));
  const auto alfven = to_nodes(step.first.B) / sqrt(step.first.rho);
  // The cross product spreads a front across the field too. So each axis takes at least the Alfven speed
  // along the velocity's gradient, which is zero in a shear layer between field lines.
  const auto gradient = [&](auto c) FVFEEC_LAMBDA { return to_nodes(grad(flow[c])); };
  const auto along_field = by_axis([&](auto c) FVFEEC_LAMBDA { return square(sum(alfven * gradient(c))); });
  const auto whole = by_axis([&](auto c) FVFEEC_LAMBDA { return sum(square(gradient(c))); });
  const auto normal = sqrt(sum(along_field) / (sum(whole) + 1e-300));
  const auto wanted = kOfAlfvenSpeed * fronts * max(abs(alfven), normal);
  const auto bearable = min(wanted, stable_speed(step.u, step.dt, kMostDiffusion));
  NodeVectorField speed(grid);
  compute(grid, grid.box(), set(speed, max((1 - step.follows()) * bearable - step.own_viscous_speed(), 0.0)));
  step.leave_out_sides(speed);
  fill_ghosts(2, {speed});
  return speed;
}

template <int C>
void add_component(const WaveStep& step, const NodeVectorField& speed, const NodeField& strain,
                   Conserved& out) {
  constexpr Axis<C> c;
  const Grid& grid = out.grid();
  Interfaces<C> stress(grid);
  compute(grid, grid.box(1), set(stress, fluxes(by_axis([&](auto b) FVFEEC_LAMBDA {
                                   const double h = grid.spec().spacing(b);
                                   const auto jump = kShearSensor.unresolved(h * diff(step.u[c], b), b);
                                   const auto viscosity =
                                       smaller(mean(out.rho, c), b) * smaller(smaller(speed[b], c), b);
                                   if constexpr (decltype(b)::kIndex == C) {
                                     // Only what the other axes take back is shear. The shock viscosity has
                                     // the rest.
                                     const auto shear = h * (diff(step.u[c], b) - strain);
                                     return viscosity * min(max(jump, min(shear, 0.0)), max(shear, 0.0));
                                   } else {
                                     return viscosity * jump;
                                   }
                                 }))));
  add_stress<C>(stress, centred(step.u, c), step.part * step.dt, out);
}

}  // namespace

void add_front_viscosity(const WaveStep& step, Conserved& out) {
  const auto courant = [&](const Real3& speed) { return step.dt * crossing_rate(step.spec(), speed); };
  const double fronts = std::clamp(10 * courant(step.seen.front_speed) - 1, 0.0, 1.0);
  if (fronts == 0 || courant(step.seen.mhd_speed) <= 1) return;
  FVFEEC_PROFILE("FrontViscosity");
  const NodeVectorField speed = find_viscous_speed(step, fronts);
  NodeField strain(out.grid());
  compute(out.grid(), out.grid().box(1), set(strain, div(step.u)));
  fill_ghosts(2, {out.rho});
  add_component<0>(step, speed, strain, out);
  add_component<1>(step, speed, strain, out);
  add_component<2>(step, speed, strain, out);
}

}  // namespace fvfeec
