#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "options/config.hpp"
#include "physics/gas_law.hpp"
#include "time/stepper.hpp"

namespace fvfeec {

/// Evaluates the state formulas of measures. One that is not finite harms no step, so the run goes on.
class Gauge {
 public:
  /// The stepper and the warnings must outlive this.
  Gauge(const Config& config, const Stepper& stepper, std::vector<std::string>& warnings)
      : law_(config.gas), stepper_(&stepper), warnings_(&warnings) {}

  /// On the own nodes of the present state. Nothing if a value is not finite, which draws one warning for
  /// each option. Collective.
  std::optional<NodeField> sample(const Formula& formula);

 private:
  GasLaw law_;
  const Stepper* stepper_;
  std::vector<std::string>* warnings_;
  std::set<std::string> warned_of_;
};

}  // namespace fvfeec
