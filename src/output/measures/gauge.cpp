#include "output/measures/gauge.hpp"

#include "formula/state_sampler.hpp"
#include "parallel/error.hpp"

namespace fvfeec {

std::optional<NodeField> Gauge::sample(const Formula& formula) {
  NodeField values(stepper_->state().grid());
  try {
    sample_state_formula(formula, law_, stepper_->state(), stepper_->clock().time, values);
  } catch (const SharedError& error) {
    if (warned_of_.insert(formula.option().name).second)
      warnings_->push_back(std::string(error.what()) + ". The measure is nan whenever that is so");
    return std::nullopt;
  }
  return values;
}

}  // namespace fvfeec
