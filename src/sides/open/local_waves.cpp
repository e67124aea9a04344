#include "sides/open/local_waves.hpp"

#include <algorithm>
#include <cmath>

namespace fvfeec {
namespace {

// A field that runs along the side has waves that stand still, and no finite resistance. They are taken to
// leave at the slower of a and b, and at least at these parts of that and of b.
constexpr double kLeastSlow = 0.2;
constexpr double kLeastAlfven = 0.02;

}  // namespace

Tangential field_inside(const FaceField& B, const Side& side, const Index3& node, int depth) {
  const Index3 inner = moved(side.inside(node), side.axis, -depth * side.outward);
  const auto [b, c] = tangents_of(side.axis);
  return {0.5 * (B[b][inner] + B[b][moved(inner, c, -1)]), 0.5 * (B[c][inner] + B[c][moved(inner, b, -1)])};
}

Medium Medium::at(const State& state, const Side& side, const Index3& node, int depth) {
  const Index3 level = moved(node, side.axis, -depth * side.outward);
  const auto [b, c] = tangents_of(side.axis);
  const auto mean_along = [&](int component, int axis, const Index3& where) {
    return 0.5 * (state.B[component][where] + state.B[component][moved(where, axis, -1)]);
  };
  return {
      state.rho[level], std::max(state.p[level], 1e-300),
      0.5 * side.outward * (mean_along(side.axis, b, level) + mean_along(side.axis, b, moved(level, c, -1))),
      field_inside(state.B, side, node, depth)};
}

// The jump conditions are linear with the means of 1 / rho, p and B, and a modulus that counts the heat of
// the field's jump.
LocalWaves::LocalWaves(const GasLaw& law, const Medium& first, const Medium& second)
    : rho(2 / (1 / first.rho + 1 / second.rho)),
      normal_field(0.5 * (first.normal_field + second.normal_field)),
      field{0.5 * (first.field[0] + second.field[0]), 0.5 * (first.field[1] + second.field[1])} {
  const double p = 0.5 * (first.p + second.p);
  const Tangential jump{second.field[0] - first.field[0], second.field[1] - first.field[1]};
  const double heat = 0.25 * (jump[0] * jump[0] + jump[1] * jump[1]);
  sound = std::sqrt((law.modulus(rho, p) + law.pressure_per_energy(rho, p) * heat) / rho);

  const double size = std::sqrt(field[0] * field[0] + field[1] * field[1]);
  if (size > 0) along_ = {field[0] / size, field[1] / size};
  const double across = size / std::sqrt(rho);
  speeds.alfven = std::abs(normal_field) / std::sqrt(rho);
  const double b2 = across * across + speeds.alfven * speeds.alfven;
  const double excess = sound * sound - b2;
  const double split = std::sqrt(excess * excess + 4 * sound * sound * across * across);
  fastest = std::sqrt(sound * sound + b2);
  speeds.fast = std::sqrt(0.5 * (fastest * fastest + split));
  speeds.slow = sound * speeds.alfven / speeds.fast;
  if (split > 0) {
    // The smaller of the two comes from their product, since its own root would lose its digits.
    const double larger = std::sqrt(0.5 + 0.5 * std::abs(excess) / split);
    const double smaller = sound * across / (split * larger);
    cosine_ = excess >= 0 ? larger : smaller;
    sine_ = excess >= 0 ? smaller : larger;
  }
  const double b = std::max(std::sqrt(b2), 1e-12 * sound);
  leaving_ = {speeds.fast, std::max(speeds.slow, std::lerp(kLeastSlow, 1.0, grazing()) * std::min(sound, b)),
              std::max(speeds.alfven, kLeastAlfven * b)};
}

double LocalWaves::grazing() const {
  constexpr double kCrossing = 0.1;  // radians
  const double along = std::sqrt(field[0] * field[0] + field[1] * field[1]);
  return along > 0 ? std::max(1 - std::abs(normal_field) / (kCrossing * along), 0.0) : 0;
}

Dashpot LocalWaves::dashpot(double mobility) const {
  // The matrix of y over x for the gas and the field along itself. The total pressure is rho (a, b) . x.
  const double across = (field[0] * along_[0] + field[1] * along_[1]) / std::sqrt(rho);
  const auto [fast, slow, alfven] = leaving_;
  const double gas = fast * cosine_ * cosine_ + slow * sine_ * sine_ + mobility * sound * sound;
  const double mixed = (fast - slow) * cosine_ * sine_ + mobility * sound * across;
  const double own = fast * sine_ * sine_ + slow * cosine_ * cosine_ + mobility * across * across;
  Dashpot result{.yield = (gas - mixed * mixed / own) / (rho * sound * sound)};
  for (int n = 0; n < 2; ++n) {
    result.cross[n] = along_[n] * mixed / (own * sound * std::sqrt(rho));
    for (int m = 0; m < 2; ++m)
      result.resistance[n][m] = along_[n] * along_[m] * (1 / own - 1 / alfven) + (n == m ? 1 / alfven : 0);
  }
  return result;
}

ByWave LocalWaves::parts_of(double of_gas, const Tangential& of_field) const {
  const double along = (of_field[0] * along_[0] + of_field[1] * along_[1]) / std::sqrt(rho);
  return {cosine_ * of_gas + sine_ * along, cosine_ * along - sine_ * of_gas,
          (of_field[1] * along_[0] - of_field[0] * along_[1]) / std::sqrt(rho)};
}

ByWave LocalWaves::entering(const Ports& state, const Ports& flow) const {
  const ByWave x = parts_of(state.gas / (rho * sound), state.field);
  const ByWave y = parts_of(sound * flow.gas, flow.field);
  return {y.fast - leaving_.fast * x.fast, y.slow - leaving_.slow * x.slow,
          y.alfven - leaving_.alfven * x.alfven};
}

Ports LocalWaves::flow_of(const ByWave& parts) const {
  const double along = std::sqrt(rho) * (sine_ * parts.fast + cosine_ * parts.slow);
  const double across = std::sqrt(rho) * parts.alfven;
  return {(cosine_ * parts.fast - sine_ * parts.slow) / sound,
          {along * along_[0] - across * along_[1], along * along_[1] + across * along_[0]}};
}

Tangential LocalWaves::flux_of(double outward, const Tangential& velocity) const {
  return {outward * field[0] - normal_field * velocity[0], outward * field[1] - normal_field * velocity[1]};
}

}  // namespace fvfeec
