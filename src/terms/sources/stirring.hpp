#pragma once

#include <vector>

#include "terms/sources/source_term.hpp"
#include "terms/sources/stirring_transform.hpp"

namespace fvfeec {

/// A random acceleration that does a given work per mass and time. It is a function of the seed, the time and
/// the flow, so a checkpoint holds nothing of it.
class Stirring : public SourceTerm {
 public:
  /// `state` is the one that each step starts from.
  Stirring(const Stir& stir, const State& state);

  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void add_explicit(const Flow& flow, double dt, Conserved& out) override;

 private:
  /// The flow's overlap with each mode at its weight, per mass.
  std::vector<Complex> flow_in_modes(const Flow& flow) const;
  /// The acceleration but for its strength, with a layer of ghosts.
  EdgeField find_pattern(const Flow& flow);

  Stir stir_;
  const State& state_;
  StirringModes modes_;
  std::vector<StirringTransform> transforms_;  ///< of each component
  EdgeField first_;                            ///< the acceleration in the step's first stage
};

}  // namespace fvfeec
