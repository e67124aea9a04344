#include "terms/dissipation/shocks.hpp"

#include <optional>

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/condition.hpp"
#include "sides/tally.hpp"
#include "terms/dissipation/jump_viscosity.hpp"

namespace fvfeec {

namespace {

/// On a mapped grid, the part of a viscous pressure that acts along each axis. Across a cell that is thinner
/// than the shock is wide, the whole would be unstable. Unless the shock crosses it, that part is the same in
/// all the cells of a line, so that a plane shock stays plane. A slight pressure is the same along all axes,
/// and so stirs no eddies into a smooth flow.
std::optional<NodeVectorField> direct(const NodeField& q, const State& state, const EdgeField& u,
                                      const NodeField& width) {
  constexpr double kSlight = 2e-3;  // of the total pressure
  const Grid& grid = u.grid();
  if (!grid.is_mapped()) return std::nullopt;
  const auto against =
      by_axis([&](auto a) FVFEEC_LAMBDA { return max(-q * across_cell(grid, diff(u[a], a), a), 0.0); });
  const auto most = max(max(against.x, against.y), against.z) + 1e-300;
  const auto in_line =
      by_axis([&](auto a) FVFEEC_LAMBDA { return 1 / max(square(width * inverse_thinnest(grid, a)), 1.0); });
  const auto whole = max(in_line, min(square(local_lengths(grid) / width), against / most));
  const auto least = min(min(in_line.x, in_line.y), in_line.z);
  const auto strength = square(q / (kSlight * (abs(state.p) + magnetic_energy(state.B)) + 1e-300));
  const auto directed = min(strength + (grid.spec().active_axes() == 1 ? 1.0 : 0.0), 1.0);
  NodeVectorField result(grid);
  compute<Grids::mapped>(grid, grid.box(1), set(result, q * (least + directed * (whole - least))));
  fill_beyond_boundaries(1, {result, Beyond::sloped});
  return result;
}

}  // namespace

void find_slope_weight(const GasLaw& law, const State& state, const EdgeField& u, double most,
                       double of_expansion, NodeField& weight) {
  FVFEEC_PROFILE("ShockSensor");
  const Grid& grid = state.grid();
  // Slopes begin to fade where the velocity falls by this much of the sound speed across a cell.
  constexpr double kOnset = 0.6;
  const auto onset = kOnset * law.sound_speed(state.rho, max(state.p, 1e-300));
  const auto rise = shock_width(u) * div(u);
  NodeField local(grid);
  compute(grid, grid.box(), set(local, min(max(2 - max(-rise, of_expansion * rise) / onset, 0.0), most)));
  fill_ghosts(3, {local});
  const auto nearby = least_of_three(least_of_three(least_of_three(local, Axis<0>{}), Axis<1>{}), Axis<2>{});
  compute(grid, grid.box(2), set(weight, nearby));

  on_sides(grid, &SideCondition::limit_slopes, weight);
}

void add_shock_viscosity(const Fluid& fluid, const State& state, const EdgeField& u, double step, double dt,
                         Conserved& out) {
  FVFEEC_PROFILE("ShockViscosity");
  const Grid& grid = state.grid();
  NodeField widths(grid);
  if (grid.is_mapped()) compute<Grids::mapped>(grid, grid.box(2), set(widths, shock_width(u)));
  const auto width = either(grid.spec().smallest_spacing(), widths);
  // Across a typical cell, since the width may change abruptly in a smooth flow.
  NodeField typical(grid);
  compute(grid, grid.box(2), set(typical, -grid.spec().smallest_spacing() * div(u)));
  on_sides(grid, &SideCondition::continue_strain, typical);
  const auto widening = either(1.0, widths / grid.spec().smallest_spacing());
  const auto jump = widening * typical;
  // Part of an acoustic Riemann solver's dissipation, with a quadratic term for cold gas. It fades in a
  // strong expansion, which spreads by itself and would only be heated.
  constexpr JumpSensor kSensor{.curvature = 1, .steepest = 3};
  const auto fast = fast_speed(fluid.law, state.rho, state.p, magnetic_energy(state.B));
  const auto linear = max(0.3 * fast + 10 * min(jump, 0.0), 0.0);
  const auto speed = min(linear + 0.15 * max(jump, 0.0), stable_speed(u, width, step));
  // The gas's own viscosity does its part of that.
  const auto physical = 4.0 / 3 * fluid.viscosity.least() / width;
  NodeField q(grid);
  compute(grid, grid.box(1),
          set(q, max(state.rho * speed - physical, 0.0) * widening *
                     kSensor.unresolved(typical, Axis<0>{}, Axis<1>{}, Axis<2>{})));
  fill_beyond_boundaries(1, {q, Beyond::sloped});
  const std::optional<NodeVectorField> directed = direct(q, state, u, widths);
  const auto along = by_axis([&](auto a) FVFEEC_LAMBDA { return either(q, directed ? (*directed)[a] : q); });
  const auto force = by_axis([&](auto a) FVFEEC_LAMBDA { return diff(along[a], a); });
  const auto work = to_edges<Weights::linear>(along) * u;
  compute(grid, grid.box(), set(out.m, out.m - dt * force), set(out.energy, out.energy - dt * div(work)));
  count_flux(grid, work, dt, out.entered.energy);
}

}  // namespace fvfeec
