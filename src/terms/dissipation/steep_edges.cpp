#include "terms/dissipation/steep_edges.hpp"

#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "physics/reconstruction.hpp"
#include "sides/held_nodes.hpp"
#include "state/derived.hpp"
#include "terms/convection/momentum_flux.hpp"

namespace fvfeec {
namespace {

/// The ratio of neighbouring densities that is left.
constexpr double kSteepest = 50;
/// The ratio of total pressures at which a jump begins to count. It counts in full at twice that.
constexpr double kUnbalanced = 4;

/// The mass per volume that moves along each edge, times the spacing.
EdgeField find_leak(const State& state, const Constraints& constraints) {
  const Grid& grid = state.grid();
  NodeField total(grid);
  NodeField share(grid);
  compute(grid, grid.box(2), set(total, state.p + magnetic_energy(state.B)));
  const auto ratio = most_nearby(total) / max(least_nearby(total), 1e-300);
  compute(grid, grid.box(1), set(share, min(max(1 / kUnbalanced * ratio - 1, 0.0), 1.0)));
  const auto excess = [](Pack below, Pack above) FVFEEC_LAMBDA {
    return max(1 / kSteepest * below - above, Pack{}) - max(1 / kSteepest * above - below, Pack{});
  };
  EdgeField leak(grid);
  compute(grid, grid.box(), set(leak, by_axis([&](auto a) FVFEEC_LAMBDA {
                                  return if_varying(a, unit_flux<edge(decltype(a)::kIndex)>(grid, a) *
                                                           larger(share, a) * between(excess, state.rho, a));
                                })));
  constraints.clear(leak);
  fill_ghosts(2, {{leak, Beyond::zero}});
  return leak;
}

template <int C>
void carry(const EdgeField& leak, const EdgeField& u, Conserved& state) {
  constexpr Axis<C> c;
  Interfaces<C> w(u.grid());
  compute(u.grid(), u.grid().box(1), set(w, fluxes(donor(u[c], carrier(leak, c)))));
  carry_momentum<C>(leak, w, 1, state, state);
}

}  // namespace

void spread_steep_edges(const GasLaw& law, const HeldGas& held, const Survey& seen,
                        const Constraints& constraints, State& state, EdgeField& u) {
  if (seen.steepest_density <= kSteepest) return;
  FVFEEC_PROFILE("SteepEdges");
  const Grid& grid = state.grid();
  const EdgeField leak = find_leak(state, constraints);
  const auto internal = state.energy - kinetic_energy(state.rho, u);
  NodeField unchanged(grid);
  compute(grid, grid.box(), set(unchanged, internal));
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    NodeField value = scalar_per_mass(state, n);
    fill_ghosts(1, {value});
    compute(grid, grid.box(), set(state.scalars[n], state.scalars[n] - div(leak * donor(value, leak))));
  }
  compute(
      grid, grid.box(),
      set(state.energy, state.energy - div(leak * donor(law.energy(state.rho, state.p) / state.rho, leak))));
  carry<0>(leak, u, state);
  carry<1>(leak, u, state);
  carry<2>(leak, u, state);
  compute(grid, grid.box(), set(state.rho, state.rho - div(leak)));
  fill_ghosts(kGhostWidth, {state.rho});
  constraints.update_velocity(state, u);
  compute(grid, grid.box(),
          set(state.p, state.p + law.pressure_per_energy(state.rho, state.p) * (internal - unchanged)));
  held.restore_energy(law, u, state);
  fill_ghosts(kGhostWidth, {state.p});
}

}  // namespace fvfeec
