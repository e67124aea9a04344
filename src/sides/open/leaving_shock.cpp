#include "sides/open/leaving_shock.hpp"

#include <fmt/format.h>

#include "sides/side_field.hpp"

namespace fvfeec {
namespace {

/// The numbers of a moment that are remembered. The normal field does not jump.
std::array<double*, 7> numbers_of(LeavingShock::Moment& moment) {
  auto& [medium, sample] = moment;
  return {&medium.rho,   &medium.p,           &medium.field[0],   &medium.field[1],
          &sample.speed, &sample.velocity[0], &sample.velocity[1]};
}

}  // namespace

LeavingShock::LeavingShock(const GasLaw& law, int side, State& state) : law_(law) {
  for (std::size_t n = 0; n < ahead_.size(); ++n) {
    const std::string name = memory_name(side, fmt::format("ahead_{}", n));
    ahead_[n] = &state.side_memory.try_emplace(name, state.grid(), side).first->second;
  }
}

Ports LeavingShock::wave(const Moment& from, const Moment& to) const {
  const LocalWaves waves(law_, from.medium, to.medium);
  const SideSample jump = to.sample.difference(from.sample, 1);
  const double dp = to.medium.p - from.medium.p;
  const Tangential dw = waves.flux_of(jump.speed, jump.velocity);
  const Dashpot dashpot = waves.dashpot(0);
  return {dashpot.speed(dp, dw), {dashpot.field(0, dp, dw), dashpot.field(1, dp, dw)}};
}

Ports LeavingShock::pass(const Index3& at, const Moment& before, const Moment& after, double settled) {
  Moment ahead = before;
  const std::array<double*, 7> numbers = numbers_of(ahead);
  Ports gain;
  if ((*ahead_[0])[at] > 0) {
    for (std::size_t n = 0; n < numbers.size(); ++n) *numbers[n] = (*ahead_[n])[at];
    ahead.sample.state = {ahead.medium.p, ahead.medium.field};
    const Ports whole = wave(ahead, after);
    const Ports earlier = wave(ahead, before);
    const Ports last = wave(before, after);
    gain.gas = whole.gas - earlier.gas - last.gas;
    for (int n = 0; n < 2; ++n) gain.field[n] = whole.field[n] - earlier.field[n] - last.field[n];
  }
  const LocalWaves waves(law_, after.medium);
  const auto size = [&](const Moment& from) { return after.sample.difference(from.sample, 1).size(waves); };
  const bool goes_on = after.medium.p > ahead.medium.p && size(before) > settled * size(ahead);
  for (std::size_t n = 0; n < numbers.size(); ++n) (*ahead_[n])[at] = goes_on ? *numbers[n] : 0;
  return gain;
}

}  // namespace fvfeec
