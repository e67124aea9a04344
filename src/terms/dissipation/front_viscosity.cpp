#include "terms/dissipation/front_viscosity.hpp"

#include <algorithm>

#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "terms/convection/momentum_flux.hpp"
#include "terms/dissipation/jump_viscosity.hpp"

namespace fvfeec {
namespace {

/// For the interfaces across each axis. It lives at the nodes, with two layers of ghosts.
NodeVectorField find_viscous_speed(const WaveStep& step, double fronts) {
  constexpr double kOfAlfvenSpeed = 0.8;
  constexpr double kMostDiffusion = 0.39;  // a half would be unstable
  const Grid& grid = step.state.grid();
  NodeVectorField flow(grid);
  compute(grid, grid.box(1), set(flow, to_nodes(step.u)));
  const auto alfven = to_nodes(step.first.B) * sqrt(1 / step.first.rho);
  // The cross product spreads a front across the field too. So each axis takes at least the Alfven speed
  // along the velocity's gradient, which is zero in a shear layer between field lines.
  const auto gradient = [&](auto c) FVFEEC_LAMBDA { return to_nodes(grad(flow[c])); };
  const auto along_field = by_axis([&](auto c) FVFEEC_LAMBDA { return square(sum(alfven * gradient(c))); });
  const auto whole = by_axis([&](auto c) FVFEEC_LAMBDA { return sum(square(gradient(c))); });
  const auto normal = sqrt(sum(along_field) / (sum(whole) + 1e-300));
  // Where the wave stress corrects the lag, only an axis that lies well across the field needs more.
  std::optional<NodeVectorField> scratch;
  const auto follows = step.follows(scratch);
  const auto alone = 1 - follows * step.alfven_share();
  const auto wanted = max(alone * max(abs(alfven), normal), normal - 2 * abs(alfven));
  // The wave stress uses up part of what an explicit step bears, most of all along the field.
  const auto courant = step.dt / (local_lengths(grid) + 1e-300) * abs(alfven);
  const auto bearable = stable_speed(step.u, local_lengths(grid), step.dt, kMostDiffusion) *
                        max(0.5 - 0.5 * courant, square(1 - follows));
  NodeVectorField speed(grid);
  compute(grid, grid.box(),
          set(speed, max(min(kOfAlfvenSpeed * fronts * wanted, bearable) - step.own_viscous_speed(), 0.0)));
  step.leave_out_sides(speed);
  fill_ghosts(2, {speed});
  return speed;
}

template <int C>
void add_component(const WaveStep& step, const NodeVectorField& speed, const NodeField& expansion,
                   Conserved& out) {
  constexpr Axis<C> c;
  const Grid& grid = out.grid();
  // What of du_c/db is no sound wave. The shock viscosity has the rest, and both together would be unstable.
  const auto solenoidal = [&](auto b) FVFEEC_LAMBDA {
    if constexpr (decltype(b)::kIndex == C) {
      return strain(step.u[c], c, b) - expansion;
    } else {
      return strain(step.u[c], c, b) - strain(step.u[b], b, c);
    }
  };
  const auto across = [&](auto b) FVFEEC_LAMBDA {
    const auto jump = unresolved_shear(across_cell(grid, strain(step.u[c], c, b), b), b);
    return smaller(mean(out.rho, c), b) * smaller(smaller(speed[b], c), b) *
           minmod(jump, across_cell(grid, solenoidal(b), b));
  };
  Interfaces<C> stress(grid);
  compute(grid, grid.box(1), set(stress, fluxes(by_axis(across))));
  add_stress<C>(stress, step.u, step.part * step.dt, out);
  count_flux(grid, carrier(stress * centred(step.u, c), c), -step.part * step.dt, out.entered.energy);
}

}  // namespace

void add_front_viscosity(const WaveStep& step, Conserved& out) {
  // Fronts count by how much they set the step, or would if the user had not asked for a shorter one.
  const double courant = step.dt * crossing_rate(step.spec(), step.seen.front_speed);
  const double fronts = std::clamp(10 * std::max(courant, 0.5 * step.seen.front_share) - 1, 0.0, 1.0);
  if (fronts == 0) return;
  FVFEEC_PROFILE("FrontViscosity");
  const NodeVectorField speed = find_viscous_speed(step, fronts);
  NodeField expansion(out.grid());
  compute(out.grid(), out.grid().box(1), set(expansion, div(step.u)));
  fill_ghosts(2, {out.rho});
  add_component<0>(step, speed, expansion, out);
  add_component<1>(step, speed, expansion, out);
  if (step.moves_along_z()) add_component<2>(step, speed, expansion, out);
}

}  // namespace fvfeec
