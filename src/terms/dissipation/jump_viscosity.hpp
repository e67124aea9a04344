#pragma once

#include <algorithm>
#include <vector>

#include "physics/waves.hpp"

// What the viscosities of shocks and of Alfven fronts share.
namespace fvfeec {

/// Finds what is left of the velocity's jump across a cell when limited slopes have taken their part, as
/// between the two sides of a Riemann problem. It is the whole jump in a shock, and O(h^3) in smooth flow.
struct JumpSensor {
  double curvature;  ///< the part that is left of what the jump exceeds its two neighbours' mean by
  double steepest;   ///< all is left of what exceeds this many times the smaller neighbour

  /// Looks along these axes, and takes the one that leaves most.
  template <Scalar F, int... A>
  FVFEEC_INLINE auto unresolved(const F& jump, Axis<A>... /*axes*/) const {
    return expression<kStaggerOf<F>>([*this, e = lift(jump)](auto point) FVFEEC_LAMBDA {
      const Pack here = to_pack(e.at(point));
      const Pack sign = here > 0 ? splat(1) : splat(-1);
      Pack resolved = abs(here);
      ((resolved = min(resolved, this->template resolved_along<A>(e, sign, point))), ...);
      return here - sign * max(resolved, Pack{});
    });
  }

  template <int A, class Jump, class At>
  FVFEEC_INLINE Pack resolved_along(const Jump& jump, Pack sign, At point) const {
    const Pack here = sign * to_pack(jump.at(point));
    if constexpr (At::varies(A)) {
      const Pack below = sign * to_pack(jump.at(point.template moved<A, -1>()));
      const Pack above = sign * to_pack(jump.at(point.template moved<A, 1>()));
      return min(here - curvature * (here - 0.5 * (below + above)), steepest * min(below, above));
    } else {
      return here;
    }
  }
};

/// What is left of the jump of a shear across one cell along axis A. A sine of 14 cells or more leaves
/// nothing, even at its extrema, which a limiter would take for jumps.
template <Scalar F, int A>
FVFEEC_INLINE auto unresolved_shear(const F& jump, Axis<A> axis) {
  constexpr JumpSensor kSensor{.curvature = 0.25, .steepest = 6};
  constexpr double kSmooth = 0.1;  // 1 - cos(kh) of that sine
  constexpr double kOnset = 40;
  const auto bend = abs(jump - 0.5 * of_both_neighbours(jump, axis));
  const auto most = kOnset * max(bend - kSmooth * abs(jump), 0.0);
  return min(max(kSensor.unresolved(jump, axis), -most), most);
}

/// The smaller of two values of one sign, and zero if their signs differ.
template <Scalar F, Scalar G>
FVFEEC_INLINE auto minmod(const F& f, const G& g) {
  return min(max(f, min(g, 0.0)), max(g, 0.0));
}

/// The inverse length of the thinnest cell in the line along an axis through each node.
template <int A>
FVFEEC_INLINE auto inverse_thinnest(const Grid& grid, Axis<A> a) {
  const GridSpec& spec = grid.spec();
  const std::vector<double>& nodes = spec.nodes[A];
  double inverse = spec.active(A) ? 1 / spec.spacing(A) : 0;
  for (std::size_t n = 1; n < nodes.size(); ++n) inverse = std::max(inverse, 1 / (nodes[n] - nodes[n - 1]));
  return times<Factor::inverse_lever>(constant_at<kNode>(inverse), a);
}

/// The largest viscous speed over a `width` that an explicit step bears, beside the flow that it also
/// carries. `most` limits its diffusion number, summed over the axes.
template <Operand Width>
FVFEEC_INLINE auto stable_speed(const EdgeField& u, const Width& width, double step, double most = 0.23) {
  const Grid& grid = u.grid();
  const auto courant = sum(by_axis([&](auto a) FVFEEC_LAMBDA {
    return if_varying(a, step * inverse_length<kNode>(grid, a) * flow_speed(u)[a]);
  }));
  const auto grid_speed = 1 / (step * std::max(grid.spec().active_axes(), 1)) * width;
  return grid_speed * min(max(0.42 - 0.42 * courant, 0.0), most);
}

}  // namespace fvfeec
