#pragma once

#include "terms/sources/edge_source.hpp"

namespace fvfeec {

/// The inverse of the step that follows what an acceleration drives in layered gas. Collective.
double buoyancy_rate(const GasLaw& law, const State& state, const EdgeField& acceleration);

/// A given acceleration, such as gravity. It acts within the implicit stage, beside the pressure gradient, so
/// that the two can balance exactly.
class BodyForce : public EdgeSource {
 public:
  BodyForce(std::array<Source, 3> components, const State& state, double time)
      : EdgeSource(std::move(components), Beyond::flow, state, time) {}

  const EdgeField& acceleration() const { return values(); }

  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void find_change(SourceChanges& changes) const override { changes[0] = change(); }

 private:
  /// The largest change of the acceleration from the state to another. Collective.
  double change_to(State& other) const;
  /// The frequency of the oscillations that its dependence on the state could make.
  double own_frequency(const GasLaw& law) const;
};

}  // namespace fvfeec
