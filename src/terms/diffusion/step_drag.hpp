#pragma once

#include <optional>

#include "state/coefficient.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// The force -rho alpha u, through the stages of one step. The solves take it as more inertia. The total
/// energy is left alone, so what the flow loses becomes heat.
class StepDrag {
 public:
  explicit StepDrag(const Coefficient& rate) : rate_(rate) {}

  /// rho (1 + dt alpha) for a stage, with all its ghosts.
  NodeField inertia(const NodeField& rho, double dt) const;
  /// `start` holds `times` the change of a stage of length `dt` that led to `first`, whose velocity is u. Of
  /// a stiff drag, this moves as much to the next stage as would reverse the flow.
  void repeat(double times, double dt, const Conserved& first, const EdgeField& u, Conserved& start);

 private:
  const Coefficient& rate_;
  std::optional<NodeField> deferred_;
};

/// The rate at which a drag takes the kinetic energy. Collective.
double braking_rate(const Coefficient& rate, const Conserved& state, const EdgeField& u);

}  // namespace fvfeec
