#pragma once

#include "physics/energy.hpp"

// Wave speeds, at the nodes.
namespace fvfeec {

/// The fast speed across the field, which bounds it in every direction.
template <Scalar Magnetic>
FVFEEC_INLINE auto fast_speed(const GasLaw& law, const NodeField& rho, const NodeField& p,
                              const Magnetic& magnetic) {
  return sqrt((law.modulus(rho, max(p, 0.0)) + 2 * magnetic) / rho);
}

/// The largest eigenvalue of the paper's split acoustic or Alfvenic system, from the flow speed and the
/// square of the wave's own speed.
template <Operand U, Operand C>
FVFEEC_INLINE auto split_speed(const U& speed, const C& wave_squared) {
  return 0.5 * (speed + sqrt(square(speed) + 4 * wave_squared));
}

/// The flow speed along each axis: the larger of the two edges at a node.
FVFEEC_INLINE auto flow_speed(const EdgeField& u) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return larger(abs(u[a]), a); });
}

/// The same, as the speed that would cross a typical cell as soon.
FVFEEC_INLINE auto crossing_speed(const EdgeField& u) {
  const Grid& grid = u.grid();
  return by_axis([&]<int A>(Axis<A> a) FVFEEC_LAMBDA {
    const auto of_edges = larger(abs(u[a]) * inverse_length<edge(A)>(grid, a), a);
    const auto of_node = per_volume(grid, larger(abs(times_kappa(u[a], a)), a), a);
    return either(flow_speed(u)[a], grid.spec().length(A) * max(of_edges, of_node));
  });
}

/// How much the velocity along each axis changes across a cell. It is never quite zero along one that varies.
FVFEEC_INLINE auto velocity_jumps(const EdgeField& u) {
  constexpr double kTiny = 1e-150;
  const Grid& grid = u.grid();
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    return length<kNode>(grid, a) * (abs(diff(u[a], a)) + kTiny * inverse_length<kNode>(grid, a));
  });
}

/// The width of a cell in the direction in which it is compressed. A shock that runs along thin cells does
/// not see how thin they are.
FVFEEC_INLINE auto shock_width(const EdgeField& u) {
  const auto jumps = velocity_jumps(u);
  return either(u.grid().spec().smallest_spacing(), sum(jumps * local_lengths(u.grid())) / sum(jumps));
}

}  // namespace fvfeec
