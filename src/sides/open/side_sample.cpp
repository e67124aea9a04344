#include "sides/open/side_sample.hpp"

#include <cmath>

namespace fvfeec {

SideSample SideSample::difference(const SideSample& other, double factor) const {
  const auto of = [&](const Tangential& one, const Tangential& two) {
    return Tangential{factor * (one[0] - two[0]), factor * (one[1] - two[1])};
  };
  return {factor * (speed - other.speed),
          of(velocity, other.velocity),
          {factor * (state.gas - other.state.gas), of(state.field, other.state.field)},
          factor * (normal_field - other.normal_field)};
}

double SideSample::size(const LocalWaves& waves) const {
  const auto squares = [](double one, const Tangential& two) {
    return one * one + two[0] * two[0] + two[1] * two[1];
  };
  const double of_gas = state.gas / (waves.rho * waves.sound);
  return std::sqrt(squares(speed, velocity) + of_gas * of_gas +
                   squares(normal_field, state.field) / waves.rho);
}

SideSample sample_inside(const State& state, const EdgeField& u, const Side& side, const Index3& at,
                         int depth) {
  const Index3 node = moved(at, side.axis, -depth * side.outward);
  const Medium medium = Medium::at(state, side, at, depth);
  const auto along = [&](int axis) { return 0.5 * (u[axis][node] + u[axis][moved(node, axis, -1)]); };
  const auto [b, c] = tangents_of(side.axis);
  return {side.outward * u[side.axis][moved(side.inside(at), side.axis, -depth * side.outward)],
          {along(b), along(c)},
          {medium.p, medium.field},
          medium.normal_field};
}

}  // namespace fvfeec
