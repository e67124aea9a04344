#include "terms/dissipation/local_diffusion.hpp"

#include "derham/cross_product.hpp"
#include "mesh/halo.hpp"
#include "sides/conducting.hpp"
#include "terms/convection/momentum_flux.hpp"

namespace fvfeec {
namespace {

/// `spread` is the diffusivity times the step, over the squared spacing.
template <int C>
void diffuse_velocity(const NodeField& spread, const EdgeField& u, Conserved& state) {
  constexpr Axis<C> c;
  const Grid& grid = u.grid();
  Interfaces<C> stress(grid);
  const auto across = [&]<int A>(Axis<A> a) FVFEEC_LAMBDA {
    return unit_flux<edge(C) ^ edge(A)>(grid, a) * larger(larger(spread, c), a) *
           smaller(mean(state.rho, c), a) * across_cell(grid, strain(u[c], c, a), a);
  };
  compute(grid, grid.box(1), set(stress, fluxes(by_axis(across))));
  add_stress<C>(stress, u, 1, state);
}

void diffuse_field(const NodeField& spread, Conserved& state) {
  const Grid& grid = spread.grid();
  const auto on_edges = by_axis([&]<int A>(Axis<A> a) FVFEEC_LAMBDA {
    return square(local_spacing<edge(A)>(grid)) * larger(most_nearby(spread), a);
  });
  EdgeField E(grid);
  compute(grid, grid.box(1), set(E, on_edges * curl(state.B)));
  clear_conducting_sides(E);
  fill_beyond_boundaries(1, {E, Beyond::linear});
  // With the mean of the old and the new field in the Poynting flux, no node away from the marks is cooled.
  FaceField middle(grid);
  compute(grid, grid.box(), set(middle, state.B - 0.5 * curl(E)), set(state.B, state.B - curl(E)));
  fill_ghosts(kGhostWidth, {middle, state.B});
  compute(grid, grid.box(), set(state.energy, state.energy - div(poynting_flux(E, middle))));
  count_flux(grid, poynting_flux(E, middle), 1, state.entered.energy);
}

}  // namespace

void diffuse_around(const NodeField& marks, double strength, const Constraints& constraints, State& state,
                    EdgeField& u) {
  const Grid& grid = state.grid();
  NodeField spread(grid);
  compute(grid, grid.box(), set(spread, 0.25 * strength / std::max(grid.spec().active_axes(), 1) * marks));
  fill_ghosts(3, {spread});
  diffuse_velocity<0>(spread, u, state);
  diffuse_velocity<1>(spread, u, state);
  diffuse_velocity<2>(spread, u, state);
  diffuse_field(spread, state);
  constraints.update_velocity(state, u);
}

}  // namespace fvfeec
