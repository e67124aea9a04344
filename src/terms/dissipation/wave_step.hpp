#pragma once

#include <optional>

#include "physics/waves.hpp"
#include "sides/constraints.hpp"
#include "state/survey.hpp"
#include "terms/dissipation/jump_viscosity.hpp"
#include "terms/sources/forcing.hpp"

// What the stresses on waves and on Alfven fronts share.
namespace fvfeec {

/// A step of imex, as far as it has got.
struct WaveStep {
  /// A step follows the fast wave up to a Courant number of 1, and not at all from this one.
  static constexpr double kLongest = 2;

  const Fluid& fluid;
  CrossProduct product;
  const Constraints& constraints;
  const Forcing& forcing;
  const Survey& seen;  ///< of `state`
  const State& state;  ///< that the step starts from
  const State& first;  ///< its first stage, or the state again
  const EdgeField& u;  ///< with all its ghosts
  const NodeField& slope_weight;
  double dt;
  double reach;  ///< the forces are taken this many times as far from `state` as `first` is
  double part;   ///< of the step, for which the stress acts

  const GridSpec& spec() const { return state.grid().spec(); }
  /// A plane flow often does not, and then needs no stress on that component.
  bool moves_along_z() const { return spec().active(2) || seen.kinetic[2] > 0; }

  FVFEEC_INLINE auto fast() const {
    return fast_speed(fluid.law, first.rho, first.p, magnetic_energy(first.B));
  }
  /// The part that the gas's own viscosity plays in a viscous speed.
  FVFEEC_INLINE auto own_viscous_speed() const {
    return fluid.viscosity.least() / local_spacing(state.grid()) * (1 / first.rho);
  }
  /// From 0 to 1, how well the step follows the fast wave at a node, if it crosses this many cells per
  /// length.
  template <class Crossings>
  FVFEEC_INLINE auto follows_at(const Crossings& crossed) const {
    const auto courant = dt * crossed * fast();
    // What diffuses across a cell far faster than a wave crosses it is no wave.
    const auto damping =
        (own_viscous_speed() + fluid.resistivity.least() / local_spacing(state.grid())) / (fast() + 1e-300);
    return min(max(kLongest - max(courant, 0.5 * damping), 0.0), 1.0);
  }

  /// For the stress along each axis. `scratch` must outlive the result.
  FVFEEC_INLINE auto follows(std::optional<NodeVectorField>& scratch) const {
    if (state.grid().is_mapped()) scratch = follows_on_mapped_grid();
    return by_axis([&](auto a) FVFEEC_LAMBDA {
      return either(follows_at(crossing_rate(spec(), {1, 1, 1})), scratch ? (*scratch)[a] : first.rho);
    });
  }

  NodeVectorField follows_on_mapped_grid() const;

  /// From 0 to 1, how much of the lag of an oblique Alfven wave can be corrected. A much faster fast wave
  /// would take that correction too, and lags less.
  FVFEEC_INLINE auto alfven_share() const {
    const auto B = to_nodes(first.B);
    const auto in_plane =
        sum(square(by_axis([&](auto a) FVFEEC_LAMBDA { return if_active(state.grid(), a, B[a]); })));
    return min(3 * in_plane / (first.rho * square(fast()) + 1e-300), 1.0);
  }

  /// Zeroes a coefficient beside the velocities that a side holds or brakes. Mirrored ghosts do not continue
  /// those.
  void leave_out_sides(NodeVectorField& coefficient) const {
    const auto clear = [&](const Index3& at) {
      coefficient.x[at] = coefficient.y[at] = coefficient.z[at] = 0;
    };
    const auto clear_ends = [&](int axis, const Index3& at) {
      clear(at);
      if (spec().active(axis)) clear(moved(at, axis, 1));
    };
    for (const auto& pin : constraints.pins()) clear_ends(pin.axis, pin.at);
    for (const auto& brake : constraints.brakes()) {
      if (brake.friction * dt > 1e-10 * first.rho[brake.at]) clear_ends(brake.axis, brake.at);
    }
  }
};

}  // namespace fvfeec
