#include "terms/dissipation/front_viscosity.hpp"

#include <algorithm>

#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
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

}  // namespace

std::optional<FrontViscosity> FrontViscosity::of(const WaveStep& step) {
  // Fronts count by how much they set the step, or would if the user had not asked for a shorter one.
  const double courant = step.dt * crossing_rate(step.spec(), step.seen.front_speed);
  const double fronts = std::clamp(10 * std::max(courant, 0.5 * step.seen.front_share) - 1, 0.0, 1.0);
  if (fronts == 0) return std::nullopt;
  FVFEEC_PROFILE("FrontViscosity");
  return std::optional<FrontViscosity>(std::in_place, step, fronts);
}

FrontViscosity::FrontViscosity(const WaveStep& step, double fronts)
    : step_(step), speed_(find_viscous_speed(step, fronts)), expansion_(step.u.grid()) {
  compute(step.u.grid(), step.u.grid().box(1), set(expansion_, div(step.u)));
}

template <int C>
void FrontViscosity::add_to(Interfaces<C>& stress, Conserved& out) const {
  FVFEEC_PROFILE("FrontViscosity");
  constexpr Axis<C> c;
  const WaveStep& step = step_;
  const Grid& grid = out.grid();
  // What of du_c/db is no sound wave. The shock viscosity has the rest, and both together would be unstable.
  const auto solenoidal = [&](auto b) FVFEEC_LAMBDA {
    if constexpr (decltype(b)::kIndex == C) {
      return strain(step.u[c], c, b) - expansion_;
    } else {
      return strain(step.u[c], c, b) - strain(step.u[b], b, c);
    }
  };
  const auto across = [&](auto b) FVFEEC_LAMBDA {
    const auto jump = unresolved_shear(across_cell(grid, strain(step.u[c], c, b), b), b);
    return smaller(mean(out.rho, c), b) * smaller(smaller(speed_[b], c), b) *
           minmod(jump, across_cell(grid, solenoidal(b), b));
  };
  compute(grid, grid.box(1), set(stress, fluxes(stress + by_axis(across))));
  count_flux(grid, carrier(stress * centred(step.u, c), c), -step.part * step.dt, out.entered.energy);
}

template void FrontViscosity::add_to<0>(Interfaces<0>&, Conserved&) const;
template void FrontViscosity::add_to<1>(Interfaces<1>&, Conserved&) const;
template void FrontViscosity::add_to<2>(Interfaces<2>&, Conserved&) const;

}  // namespace fvfeec
