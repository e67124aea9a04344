#include "terms/wave_stress.hpp"

#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "terms/field_product.hpp"
#include "terms/jump_viscosity.hpp"
#include "terms/momentum_flux.hpp"

namespace fvfeec {
namespace {

/// The correction is explicit, so it fades from a Courant number of 1 to this one.
constexpr double kLongestStep = 2;
/// The viscous speed over the Alfven speed. It is larger where a step follows a front but not the fast wave,
/// since the lag is then not corrected.
constexpr double kViscosity = 0.12;
constexpr double kViscosityAlone = 0.8;

/// That of the pressure and the field.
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
  fill_ghosts(2, {{acceleration, Beyond::flow}});
  return acceleration;
}

/// For the interfaces across each axis. They live at the nodes, with two layers of ghosts.
struct Coefficients {
  NodeVectorField lag;
  NodeVectorField speed;  ///< of the viscosity

  /// `fronts` is from 0 to 1, by how much Alfven fronts set the step.
  Coefficients(const WaveStep& step, const EdgeField& acceleration, double fronts)
      : lag(step.state.grid()), speed(step.state.grid()) {
    const Grid& grid = step.state.grid();
    const State& state = step.first;
    const double h = grid.spec().smallest_spacing();
    const auto fast = fast_speed(step.gas.gamma, state.rho, state.p, magnetic_energy(state.B));
    const auto courant = step.dt * crossing_rate(grid.spec(), {1, 1, 1}) * fast;
    // What diffuses across a cell far faster than a wave crosses it is no wave.
    const auto viscous = step.gas.viscosity / h / state.rho;
    const auto damping = (viscous + step.gas.resistivity / h) / (fast + 1e-300);
    const auto follows = min(max(kLongestStep - max(courant, 0.5 * damping), 0.0), 1.0);
    // The correction borrows energy from the gas for a moment, and cold gas has none to lend.
    const auto warm = max(state.p, 1e-300);
    const auto lends = warm / (warm + step.dt * step.dt * state.rho * dot(acceleration, acceleration));
    const auto alfven = abs(to_nodes(state.B)) / sqrt(state.rho);
    // The cross product averages across the field, so waves at a slant to the grid lag more, and need more of
    // both.
    const auto varying = by_axis([&](auto a) FVFEEC_LAMBDA { return if_active(grid, a, alfven[a]); });
    const auto in_plane = sum(square(varying));
    const auto across = (in_plane - square(alfven)) / (max(in_plane, 1.0 / 3 * square(fast)) + 1e-300);
    const auto slant = max(square(sum(varying)) / (in_plane + 1e-300) - 1, 0.0);
    const auto wanted =
        (kViscosity * (1 + 2 * slant) * follows + kViscosityAlone * fronts * (1 - follows)) * alfven;
    compute(grid, grid.box(), set(lag, 1.0 / 12 * (1 + 3 * across) * follows * lends * step.slope_weight),
            set(speed, max(min(wanted, stable_speed(step.u, step.dt)) - viscous, 0.0)));
    leave_out_sides(step);
    fill_ghosts(2, {lag, speed});
  }

  /// Mirrored ghosts do not continue a velocity that a side holds or brakes.
  void leave_out_sides(const WaveStep& step) {
    const Constraints& constraints = step.constraints;
    const Grid& grid = lag.grid();
    const auto clear = [&](const Index3& at) {
      lag.x[at] = lag.y[at] = lag.z[at] = speed.x[at] = speed.y[at] = speed.z[at] = 0;
    };
    const auto clear_ends = [&](int axis, const Index3& at) {
      clear(at);
      if (grid.spec().active(axis)) clear(moved(at, axis, 1));
    };
    for (const auto& pin : constraints.pins()) clear_ends(pin.axis, pin.at);
    for (const auto& brake : constraints.brakes()) {
      if (brake.friction * step.dt > 1e-10 * step.first.rho[brake.at]) clear_ends(brake.axis, brake.at);
    }
  }
};

/// `change(b)` is the derivative along axis b of component C of the acceleration.
template <int C, class Change>
void add_component(const WaveStep& step, const Coefficients& coefficients, const Change& change,
                   Conserved& out) {
  constexpr JumpSensor kSensor{.curvature = 0.25, .steepest = 6};
  constexpr Axis<C> c;
  const Grid& grid = out.grid();
  Interfaces<C> stress(grid);
  compute(grid, grid.box(1), set(stress, fluxes(by_axis([&](auto b) FVFEEC_LAMBDA {
                                   const double h = grid.spec().spacing(b);
                                   const auto on_interface = [&](const NodeField& f) FVFEEC_LAMBDA {
                                     return smaller(smaller(f, c), b);
                                   };
                                   const auto mass = smaller(mean(out.rho, c), b);
                                   const auto lag = h * h * on_interface(coefficients.lag[b]) * change(b);
                                   if constexpr (decltype(b)::kIndex == C) {
                                     return -mass * lag;
                                   } else {
                                     return mass * (on_interface(coefficients.speed[b]) *
                                                        kSensor.unresolved(h * diff(step.u[c], b), b) -
                                                    lag);
                                   }
                                 }))));
  add_stress<C>(stress, centred(step.u, c), step.part * step.dt, out);
}

template <int C>
void add_component(const WaveStep& step, const Coefficients& coefficients, const EdgeField& acceleration,
                   Conserved& out) {
  constexpr Axis<C> c;
  const EdgeField* body = step.forcing.acceleration();
  const auto of_waves = [&](auto b) FVFEEC_LAMBDA { return diff(acceleration[c], b); };
  if (body == nullptr) return add_component<C>(step, coefficients, of_waves, out);
  // Neither a body force nor what balances it is a wave.
  const auto unbalanced = [&](auto b) FVFEEC_LAMBDA {
    const auto net = of_waves(b) + diff((*body)[c], b);
    return min(max(net, min(of_waves(b), 0.0)), max(of_waves(b), 0.0));
  };
  add_component<C>(step, coefficients, unbalanced, out);
}

}  // namespace

void add_wave_stress(const WaveStep& step, Conserved& out) {
  const GridSpec& spec = out.grid().spec();
  const double fronts = std::clamp(10 * step.dt * crossing_rate(spec, step.seen.front_speed) - 1, 0.0, 1.0);
  if (fronts == 0 && step.dt * crossing_rate(spec, {1, 1, 1}) * step.seen.least_fast >= kLongestStep) return;
  FVFEEC_PROFILE("WaveStress");
  const EdgeField acceleration = find_acceleration(step);
  const Coefficients coefficients(step, acceleration, fronts);
  fill_ghosts(2, {out.rho});
  add_component<0>(step, coefficients, acceleration, out);
  add_component<1>(step, coefficients, acceleration, out);
  add_component<2>(step, coefficients, acceleration, out);
}

}  // namespace fvfeec
