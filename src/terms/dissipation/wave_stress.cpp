#include "terms/dissipation/wave_stress.hpp"

#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "state/field_product.hpp"
#include "terms/convection/momentum_flux.hpp"
#include "terms/dissipation/front_viscosity.hpp"
#include "terms/dissipation/jump_viscosity.hpp"
#include "terms/sources/centrifugal_force.hpp"

namespace fvfeec {
namespace {

/// The viscous speed over the Alfven speed.
constexpr double kViscosity = 0.12;

/// That of the pressure and the field, less what turns the flow along an angle.
EdgeField find_acceleration(const WaveStep& step) {
  const Grid& grid = step.state.grid();
  const auto later = [&](const auto& before, const auto& first)
                         FVFEEC_LAMBDA { return before + step.reach * (first - before); };
  FaceField B(grid);
  compute(grid, grid.box(2), set(B, later(step.state.B, step.first.B)));
  const EdgeField J = find_closed_current(B);
  EdgeField acceleration(grid);
  FieldProduct(B, step.product, 1).visit([&](const auto& field) {
    compute(grid, grid.box(),
            set(acceleration, (lorentz_force(J, field) - grad(later(step.state.p, step.first.p))) /
                                  to_edges(step.first.rho)));
  });
  if (grid.spec().is_curved()) {
    const EdgeField outwards = centrifugal_acceleration(step.u);
    compute<Grids::mapped>(grid, grid.box(), set(acceleration, acceleration + outwards));
  }
  fill_ghosts(2, {{acceleration, Beyond::flow}});
  return acceleration;
}

struct Coefficients {
  EdgeField acceleration;
  // For the interfaces across each axis. They live at the nodes, with two layers of ghosts.
  NodeVectorField lag;
  NodeVectorField speed;  ///< of the viscosity

  explicit Coefficients(const WaveStep& step)
      : acceleration(find_acceleration(step)), lag(step.state.grid()), speed(step.state.grid()) {
    const Grid& grid = step.state.grid();
    const State& state = step.first;
    std::optional<NodeVectorField> scratch;
    const auto follows = step.follows(scratch);
    // The correction borrows energy from the gas for a moment, and cold gas has none to lend.
    const auto warm = max(state.p, 1e-300);
    const auto lends = warm / (warm + step.dt * step.dt * state.rho * dot(acceleration, acceleration));
    const auto alfven = abs(to_nodes(state.B)) * sqrt(1 / state.rho);
    // The cross product averages across the field, so waves at a slant to the grid lag more, and need more of
    // both.
    const auto varying = by_axis([&](auto a) FVFEEC_LAMBDA { return if_active(grid, a, alfven[a]); });
    const auto in_plane = sum(square(varying));
    const auto across = (in_plane - square(alfven)) * (step.alfven_share() / (in_plane + 1e-300));
    const auto slant = max(square(sum(varying)) / (in_plane + 1e-300) - 1, 0.0);
    const auto bearable =
        min(kViscosity * (1 + 2 * slant) * alfven, stable_speed(step.u, local_lengths(grid), step.dt));
    compute(grid, grid.box(), set(lag, 1.0 / 12 * (1 + 3 * across) * follows * lends * step.slope_weight),
            set(speed, max(follows * bearable - step.own_viscous_speed(), 0.0)));
    step.leave_out_sides(lag);
    step.leave_out_sides(speed);
    fill_ghosts(2, {lag, speed});
  }
};

/// As `strain`, but across an angle it is the one in the curl. For a gradient that vanishes on a curved wall,
/// as the stress must.
template <Scalar F, int C, int B>
FVFEEC_INLINE auto change_along(const F& f, Axis<C> c, Axis<B> b) {
  if constexpr (B < C) {
    return times<Factor::inverse_lever>(diff(times<Factor::lever>(f, c), b), c);
  } else {
    return strain(f, c, b);
  }
}

/// `change(b)` is the derivative along axis b of component C of the acceleration.
template <int C, class Change>
void find_stress(const WaveStep& step, const Coefficients& coefficients, const Change& change,
                 const NodeField& rho, Interfaces<C>& stress) {
  constexpr Axis<C> c;
  const Grid& grid = rho.grid();
  const auto across = [&]<int B>(Axis<B> b) FVFEEC_LAMBDA {
    const auto h = length<edge(C) ^ edge(B)>(grid, b);
    const auto on_interface = [&](const NodeField& f) FVFEEC_LAMBDA { return smaller(smaller(f, c), b); };
    const auto mass = smaller(mean(rho, c), b);
    const auto lag = h * h * on_interface(coefficients.lag[b]) * change(b);
    if constexpr (B == C) {
      return -mass * lag;
    } else {
      return mass *
             (on_interface(coefficients.speed[b]) * unresolved_shear(h * strain(step.u[c], c, b), b) - lag);
    }
  };
  compute(grid, grid.box(1), set(stress, fluxes(by_axis(across))));
}

template <int C>
void find_stress(const WaveStep& step, const Coefficients& coefficients, const NodeField& rho,
                 Interfaces<C>& stress) {
  const EdgeField& acceleration = coefficients.acceleration;
  constexpr Axis<C> c;
  const EdgeField* body = step.forcing.acceleration();
  const auto of_waves = [&](auto b) FVFEEC_LAMBDA { return change_along(acceleration[c], c, b); };
  if (body == nullptr) return find_stress<C>(step, coefficients, of_waves, rho, stress);
  // Neither a body force nor what balances it is a wave.
  const auto unbalanced = [&](auto b) FVFEEC_LAMBDA {
    return minmod(of_waves(b) + change_along((*body)[c], c, b), of_waves(b));
  };
  find_stress<C>(step, coefficients, unbalanced, rho, stress);
}

template <int C>
void add_component(const WaveStep& step, const std::optional<Coefficients>& waves,
                   const std::optional<FrontViscosity>& fronts, Conserved& out) {
  Interfaces<C> stress(out.grid());
  if (waves) {
    find_stress<C>(step, *waves, out.rho, stress);
  } else {
    stress.fill(0);
  }
  if (fronts) fronts->add_to<C>(stress, out);
  add_stress<C>(stress, step.u, step.part * step.dt, out);
}

}  // namespace

void add_wave_stress(const WaveStep& step, Conserved& out) {
  FVFEEC_PROFILE("WaveStress");
  const std::optional<FrontViscosity> fronts = FrontViscosity::of(step);
  std::optional<Coefficients> waves;
  if (step.dt * step.seen.least_wave_rate < WaveStep::kLongest) waves.emplace(step);
  if (!waves && !fronts) return;
  fill_ghosts(2, {out.rho});
  add_component<0>(step, waves, fronts, out);
  add_component<1>(step, waves, fronts, out);
  if (step.moves_along_z()) add_component<2>(step, waves, fronts, out);
}

}  // namespace fvfeec
