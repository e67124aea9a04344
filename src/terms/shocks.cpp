#include "terms/shocks.hpp"

#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"
#include "physics/waves.hpp"
#include "terms/method.hpp"

namespace fvfeec {
namespace {

/// The least value at a node and its two neighbours along an axis.
template <Scalar F, int A>
FVFEEC_INLINE auto least_of_three(const F& f, Axis<A> axis) {
  return smaller(smaller(f, axis), axis);
}

template <int A>
FVFEEC_INLINE auto resolved(const NodeField& jump, Axis<A> /*axis*/) {
  return expression<kNode>([e = lift(jump), k = TUNE("k", 1)](auto point) FVFEEC_LAMBDA {
    const Pack here = e.at(point);
    const Pack sign = here > 0 ? splat(1) : splat(-1);
    if constexpr (!decltype(point)::varies(A)) return sign * here;
    const Pack below = sign * e.at(point.template moved<A, -1>());
    const Pack above = sign * e.at(point.template moved<A, 1>());
    return max(min(min(sign * here, 0.5 * (below + above)), k * min(below, above)), Pack{});
  });
}

}  // namespace

void find_slope_weight(const Gas& gas, const State& state, const EdgeField& u, double most,
                       const NodeField* earlier, NodeField& weight) {
  FVFEEC_PROFILE("ShockSensor");
  const Grid& grid = state.grid();
  // Slopes begin to fade where the velocity falls by this much of the sound speed across a cell.
  const double kOnset = TUNE("onset", 0.3);
  const auto sound = sqrt(gas.gamma * max(state.p, 1e-300) / state.rho);
  NodeField local(grid);
  compute(
      grid, grid.box(),
      set(local, min(max(2 - compression(u, grid.spec().smallest_spacing()) / (kOnset * sound), 0.0), most)));
  fill_ghosts(3, {local});
  const auto nearby = least_of_three(least_of_three(least_of_three(local, Axis<0>{}), Axis<1>{}), Axis<2>{});
  compute(grid, grid.box(2), set(weight, min(nearby, earlier != nullptr ? *earlier : local)));

  // Mirrored ghosts make an open side look like a smooth extremum, which it is not.
  for (const Side& side : grid.sides()) {
    if (side.boundary.is_wall()) continue;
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
  const double h = grid.spec().smallest_spacing();
  const auto courant = step * sum(by_axis([&](auto a) FVFEEC_LAMBDA {
                         return if_varying(a, grid.inverse_spacing(a) * flow_speed(u)[a]);
                       }));
  const auto stable = h / (step * std::max(grid.spec().active_axes(), 1)) *
                      min(max(TUNE("qc", 0.5) * (1 - courant), 0.0), TUNE("qstable", 0.3));
  NodeField jump(grid);
  compute(grid, grid.box(2), set(jump, -h * div(u)));
  const auto smooth =
      min(min(resolved(jump, Axis<0>{}), resolved(jump, Axis<1>{})), resolved(jump, Axis<2>{}));
  const auto fast = fast_speed(gas.gamma, state.rho, state.p, magnetic_energy(state.B));
  const auto speed =
      min(min(TUNE("q2", 30) * abs(jump), TUNE("q1", 0.4) * fast + TUNE("q3", 0.5) * max(jump, 0.0)), stable);
  const double qe = TUNE("qe", 1);
  const auto rough = pointwise([qe](Pack j, Pack s) FVFEEC_LAMBDA { return j > 0 ? j - s : qe * (j + s); },
                               jump, TUNE("lim", 1) * smooth);
  NodeField q(grid);
  compute(grid, grid.box(1), set(q, state.rho * speed * rough));
  fill_beyond_boundaries(1, {q, TUNE("qb", 0) > 0 ? Beyond::even : Beyond::sloped});
  compute(grid, grid.box(), set(out.m, out.m - dt * grad(q)),
          set(out.energy, out.energy - dt * div(to_edges(q) * u)));
}

}  // namespace fvfeec
