#pragma once

#include <optional>

#include "formula/formula.hpp"
#include "physics/gas_law.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Derives the variables of state formulas at the own nodes. It does the work for a vector once.
class StateFields {
 public:
  /// The state needs the ghosts of rho, p and B.
  StateFields(const GasLaw& law, const State& state) : law_(law), state_(state) {}

  /// Hands over an array of its own, once for each variable. Collective.
  Array take(const StateInput& input);

 private:
  const GasLaw& law_;
  const State& state_;
  std::optional<NodeVectorField> velocity_;
  std::optional<NodeVectorField> field_;
  std::optional<NodeVectorField> current_;
};

}  // namespace fvfeec
