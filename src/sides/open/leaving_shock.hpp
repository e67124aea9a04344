#pragma once

#include "sides/open/side_sample.hpp"

namespace fvfeec {

/// Small waves, one after another, do not add up to a shock. So while one leaves, a side remembers the gas
/// ahead of it, and goes by the jump from there.
class LeavingShock {
 public:
  /// A node of the side at one time.
  struct Moment {
    Medium medium;
    SideSample sample;
  };

  /// Gives the memory of `state` what it lacks for this.
  LeavingShock(const GasLaw& law, int side, State& state);

  /// What the speed and the field on the side gain in a step, beyond that step's own wave. Forgets the gas
  /// ahead once the step has changed less than `settled` of the jump.
  Ports pass(const Index3& at, const Moment& before, const Moment& after, double settled);

 private:
  /// The change of the speed and the field in a wave from one moment to the other.
  Ports wave(const Moment& from, const Moment& to) const;

  const GasLaw& law_;
  std::array<SidePlane*, 7> ahead_{};  ///< the density is zero where there is no shock
};

}  // namespace fvfeec
