#pragma once

#include <optional>
#include <string>

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// Adds nothing, but makes the step follow a coefficient that depends on time.
class CoefficientWatch : public SourceTerm {
 public:
  CoefficientWatch(std::string name, Source source, const State& state)
      : name_(std::move(name)), source_(std::move(source)), state_(state) {}

  void begin_step(double time) override { time_ = time; }
  void move_to(double time) override { time_ = time; }
  bool depends_on_time() const override { return true; }
  void mark() override { source_.fill(marked_.emplace(state_.grid()), time_, state_); }
  void find_change(SourceChanges& changes) const override;

 private:
  std::string name_;
  Source source_;
  const State& state_;
  double time_ = 0;
  std::optional<NodeField> marked_;
};

}  // namespace fvfeec
