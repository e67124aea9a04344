#pragma once

#include <string>
#include <string_view>

#include "mesh/grid.hpp"

namespace fvfeec {

/// A formula that fails at a temperature which a stage has only tried. A shorter step may not come there.
class TrialFault {
 public:
  TrialFault(const Grid& grid, std::string label, double time)
      : grid_(grid), label_(std::move(label)), time_(time) {}

  /// Keeps the first.
  void note(const Index3& at, std::string_view what, double temperature);
  /// Throws a StepFailure on all ranks if any has noted one. Collective.
  void raise() const;

 private:
  const Grid& grid_;
  std::string label_;
  double time_;
  std::string message_;
};

}  // namespace fvfeec
