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

/// How much the velocity falls across a cell of this width; zero in an expansion.
FVFEEC_INLINE auto compression(const EdgeField& u, double width) { return max(-width * div(u), 0.0); }

}  // namespace fvfeec
