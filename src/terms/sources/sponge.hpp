#pragma once

#include <vector>

#include "state/coefficient.hpp"
#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// Relaxes the density, velocity, pressure and scalars to those of State::first, or else of the state that it
/// is made with. The rate must not be negative. One that the step cannot follow saturates.
class Sponge : public SourceTerm {
 public:
  static constexpr const char* kOption = "sponge";

  Sponge(Source rate, const State& state, double time);

  void begin_step(double time) override;
  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void add_explicit(const Flow& flow, double dt, Conserved& out) override;

 private:
  /// The part of the way to the target that `dt` goes, with a layer of ghosts.
  NodeField pull(const Flow& flow, double dt) const;
  /// The largest rate up to `instant` at which a variable is decaying.
  double fastest_decay(double instant) const;
  /// The same for one variable, from the square of its distance to the target. A square below `negligible`
  /// does not count.
  double decay_of(const NodeField& squares, double negligible, double instant) const;

  const State& state_;
  Coefficient rate_;
  double time_;
  // The target. rho and u have a layer of ghosts.
  NodeField rho_;
  EdgeField u_;
  NodeField p_;
  std::vector<NodeField> scalars_;  ///< per mass
  mutable double step_rate_ = 0;    ///< what `add_rates` last added
};

}  // namespace fvfeec
