#include "terms/sources/coefficient_watch.hpp"

#include "kernel/reduce.hpp"

namespace fvfeec {

void CoefficientWatch::find_change(SourceChanges& changes) const {
  if (!marked_) return;
  NodeField values(state_.grid());
  source_.fill(values, time_, state_);
  const auto [size, change] = largest(state_.grid(), max(values, *marked_), abs(values - *marked_));
  changes.named[name_] = {size, change};
}

}  // namespace fvfeec
