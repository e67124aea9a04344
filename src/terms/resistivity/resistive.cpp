#include "terms/resistivity/resistive.hpp"

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/waves.hpp"
#include "sides/side_field.hpp"
#include "sides/tally.hpp"

namespace fvfeec {

Resistive::Resistive(const Grid& grid, const Fluid& fluid, const SideValues& given, const Method& method,
                     const BoundaryRows& rows, CountedSolver& solver)
    : grid_(grid),
      fluid_(fluid),
      given_(given),
      theta_(method.theta_eta),
      c_eta_(method.c_eta),
      rows_(rows),
      solver_(solver) {}

EdgeField Resistive::with_artificial_resistivity(const State& state, const EdgeField& u) const {
  const GridSpec& spec = grid_.spec();
  const auto speed = flow_speed(u) + fast_speed(fluid_.law, state.rho, state.p, magnetic_energy(state.B));
  NodeVectorField rusanov(grid_);
  compute<Grids::uniform>(grid_, grid_.box(2),
                          set(rusanov, by_axis([&](auto a) FVFEEC_LAMBDA {
                                return (spec.active(a) ? 0.5 * c_eta_ * spec.spacing(a) : 0) * speed[a];
                              })));
  // One value for both derivatives in a component of the current keeps the operator symmetric.
  EdgeField eta(grid_);
  compute<Grids::uniform>(grid_, grid_.box(1),
                          set(eta, by_axis([&](auto a) FVFEEC_LAMBDA {
                                return fluid_.resistivity.constant() +
                                       larger(max(rusanov[a.next()], rusanov[a.next().next()]), a);
                              })));
  return eta;
}

EdgeField Resistive::mean_electric_field(double dt, const Resistivity& eta, const State& state) {
  const FaceField& B = state.B;
  EdgeField E(grid_);
  compute<Grids::uniform>(grid_, grid_.box(1), set(E, curl(B)));
  add_held_current(given_, state, B, 1, 1, E);
  eta.to_electric_field(E);
  compute<Grids::uniform>(grid_, grid_.box(), set(packed<FaceField>(grid_, solver_.rhs()), -dt * curl(E)));
  rows_.finish_rhs(solver_.rhs());
  const double* solution = solver_.solve(ResistiveOperator(grid_, eta, theta_ * dt, rows_));

  FaceField change(grid_);  // from B to the field that drives the current
  compute<Grids::uniform>(grid_, grid_.box(), set(change, theta_ * packed<FaceField>(grid_, solution)));
  fill_ghosts_of_change(2, change);
  compute<Grids::uniform>(grid_, grid_.box(1), set(E, curl(B) + curl(change)));
  add_held_current(given_, state, B, 1, 1, E);
  eta.to_electric_field(E);
  return E;
}

void Resistive::advance(double dt, const EdgeField& u, State& state) {
  FVFEEC_PROFILE("Resistive");
  std::optional<EdgeField> varying;
  if (c_eta_ > 0) varying = with_artificial_resistivity(state, u);
  EdgeField E =
      mean_electric_field(dt, {fluid_.resistivity.constant(), varying ? &*varying : nullptr}, state);

  FaceField B(grid_);
  compute<Grids::uniform>(grid_, grid_.box(), set(B, state.B - dt * curl(E)));
  fill_ghosts(kGhostWidth, {B});

  // With B halfway, this is the divergence of the Poynting flux, by the identity in cross_product.hpp.
  FaceField middle(grid_);
  compute<Grids::uniform>(grid_, grid_.box(2), set(middle, 0.5 * (B + state.B)));
  EdgeField joule(grid_);
  compute<Grids::uniform>(grid_, grid_.box(1), set(joule, curl(middle)));
  add_held_current(given_, state, middle, 1, 1, joule);
  count_poynting_flux(E, joule, middle, dt, state.entered.energy);
  compute<Grids::uniform>(grid_, grid_.box(1, 0), set(joule, dt * E * joule));
  fill_beyond_boundaries(1, joule);
  NodeField heat(grid_);
  compute<Grids::uniform>(grid_, grid_.box(), set(heat, sum(to_nodes(joule))));
  for_each_node_of(&SideTraits::holds_gas, grid_, grid_.box(), [&](const Side& side, const Index3& at) {
    add_and_count(heat, at, -heat[at], side.number(), &state.entered.energy);
  });
  compute<Grids::uniform>(grid_, grid_.box(),
                          set(state.p, state.p + fluid_.law.pressure_per_energy(state.rho, state.p) * heat),
                          set(state.energy, state.energy + heat + 0.5 * dot(B + state.B, B - state.B)));
  state.B = std::move(B);
  fill_ghosts(3, {state.p});
}

}  // namespace fvfeec
