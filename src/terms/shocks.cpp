#include "terms/shocks.hpp"

#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"
#include "physics/waves.hpp"

namespace fvfeec {
namespace {

/// The least value at a node and its two neighbours along an axis.
template <Scalar F, int A>
FVFEEC_INLINE auto least_of_three(const F& f, Axis<A> axis) {
  return smaller(smaller(f, axis), axis);
}

/// How much of the jump at a node, of this sign, the jumps of its two neighbours along an axis account for.
template <int A, class Jump, class At>
FVFEEC_INLINE Pack resolved_along(const Jump& jump, Pack sign, At point) {
  const Pack below = sign * jump.at(point.template moved<A, -1>());
  const Pack above = sign * jump.at(point.template moved<A, 1>());
  return At::varies(A) ? min(0.5 * (below + above), 1.5 * min(below, above)) : below;
}

/// What is left of the velocity's jump across a cell when limited slopes have taken their part, as between
/// the two sides of a Riemann problem. It is the whole jump in a shock, and O(h^3) in smooth flow.
FVFEEC_INLINE auto unresolved(const NodeField& jump) {
  return expression<kNode>([e = lift(jump)](auto point) FVFEEC_LAMBDA {
    const Pack here = e.at(point);
    const Pack sign = here > 0 ? splat(1) : splat(-1);
    const Pack resolved = min(min(abs(here), resolved_along<0>(e, sign, point)),
                              min(resolved_along<1>(e, sign, point), resolved_along<2>(e, sign, point)));
    return here - sign * max(resolved, Pack{});
  });
}

/// The largest viscous speed that an explicit step bears, beside the flow that it also carries.
FVFEEC_INLINE auto stable_speed(const EdgeField& u, double step) {
  const Grid& grid = u.grid();
  const auto courant = sum(by_axis([&](auto a) FVFEEC_LAMBDA {
    return if_varying(a, step * grid.inverse_spacing(a) * flow_speed(u)[a]);
  }));
  const double grid_speed = grid.spec().smallest_spacing() / (step * std::max(grid.spec().active_axes(), 1));
  return grid_speed * min(max(0.42 - 0.42 * courant, 0.0), 0.23);
}

}  // namespace

void find_slope_weight(const Gas& gas, const State& state, const EdgeField& u, double most,
                       const NodeField* earlier, NodeField& weight) {
  FVFEEC_PROFILE("ShockSensor");
  const Grid& grid = state.grid();
  // Slopes begin to fade where the velocity falls by this much of the sound speed across a cell.
  constexpr double kOnset = 0.6;
  const auto onset = sqrt(kOnset * kOnset * gas.gamma * max(state.p, 1e-300) / state.rho);
  // They fade too where it rises by twice that: a steep slope would cool the gas below zero beside a vacuum.
  const auto rise = grid.spec().smallest_spacing() * div(u);
  NodeField local(grid);
  compute(grid, grid.box(), set(local, min(max(2 - max(-rise, 0.5 * rise) / onset, 0.0), most)));
  fill_ghosts(3, {local});
  const auto nearby = least_of_three(least_of_three(least_of_three(local, Axis<0>{}), Axis<1>{}), Axis<2>{});
  compute(grid, grid.box(2), set(weight, min(nearby, earlier != nullptr ? *earlier : local)));

  // Mirrored ghosts make a `fixed` side look like a smooth extremum, which it is not.
  for (const Side& side : grid.sides()) {
    if (side.boundary.kind != BoundaryKind::fixed) continue;
    for (int layer = 0; layer <= 2; ++layer) {
      for_each_index(grid.box(2).plane(side.axis, side.node + layer * side.outward),
                     [&](const Index3& at) { weight[at] = 0; });
    }
  }
}

void add_shock_viscosity(const Gas& gas, const State& state, const EdgeField& u, double step, double dt,
                         Conserved& out) {
  FVFEEC_PROFILE("ShockViscosity");
  const Grid& grid = state.grid();
  NodeField jump(grid);
  compute(grid, grid.box(2), set(jump, -grid.spec().smallest_spacing() * div(u)));
  // An acoustic Riemann solver's dissipation, with a quadratic part for strong shocks.
  const auto fast = fast_speed(gas.gamma, state.rho, state.p, magnetic_energy(state.B));
  const auto speed = min(0.5 * fast + 0.25 * max(jump, 0.0), stable_speed(u, step));
  // The gas's own viscosity does its part of that.
  const double physical = 4.0 / 3 * gas.viscosity / grid.spec().smallest_spacing();
  NodeField q(grid);
  compute(grid, grid.box(1), set(q, max(state.rho * speed - physical, 0.0) * unresolved(jump)));
  fill_beyond_boundaries(1, {q, Beyond::sloped});
  compute(grid, grid.box(), set(out.m, out.m - dt * grad(q)),
          set(out.energy, out.energy - dt * div(to_edges(q) * u)));
}

}  // namespace fvfeec
