#pragma once

#include <optional>

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// A given acceleration, such as gravity. It acts within the implicit stage, beside the pressure gradient, so
/// that the two can balance exactly.
class BodyForce : public SourceTerm {
 public:
  /// `state` is the one that each step starts from.
  BodyForce(std::array<Source, 3> components, const State& state, double time);

  /// With two layers of ghosts.
  const EdgeField& acceleration() const { return acceleration_; }

  void begin_step(double time) override;
  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void move_to(double time) override;
  bool depends_on_time() const override;
  void mark() override;
  void find_change(SourceChanges& changes) const override;

 private:
  template <class Due>
  void sample(double time, const Due& due);

  std::array<Source, 3> components_;
  const State& state_;
  double time_;
  EdgeField acceleration_;
  std::optional<EdgeField> marked_;
};

}  // namespace fvfeec
