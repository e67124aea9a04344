#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "diagnostics/changes.hpp"
#include "options/config.hpp"
#include "output/summary.hpp"
#include "time/stepper.hpp"

namespace fvfeec {

/// Decides when -steady_tol is met. docs/measuring.md has the rule.
class SteadyWatch {
 public:
  /// All that it remembers of earlier steps, so that a restart stops where an unbroken run does.
  using Memory = std::map<std::string, double>;

  /// The configuration and the stepper must outlive this.
  SteadyWatch(const Config& config, const Stepper& stepper, Memory memory);

  /// Notes the step just taken. Collective.
  void observe(std::vector<std::string>& warnings);
  /// Earlier steps no longer count as quiet, as after a change of the options.
  void start_again();

  bool is_steady() const;
  /// In the last step; nothing before the first.
  std::optional<Unsteadiness> unsteadiness() const;
  const Memory& memory() const { return memory_; }

 private:
  /// Zero for what it has not yet noted.
  double recall(const std::string& name) const;
  /// What each change is measured against.
  std::vector<double> scales_of(const std::vector<Change>& changes);
  bool is_watched(const Change& change) const;
  /// Also notes its direction.
  bool is_noise(const Change& change);
  /// Whether it changes faster than at any time since the run grew quiet.
  bool speeds_up(const Change& change, double dt);
  void note_move(const Change& change, double scale);
  /// Whether a run that has hardly changed since its first step may yet start to.
  bool may_yet_start(bool is_still) const;
  void warn_if_only_the_gas_changes(std::vector<std::string>& warnings);

  const Config* config_;
  const Stepper* stepper_;
  Changes changes_;
  Memory memory_;
  bool has_warned_ = false;
};

}  // namespace fvfeec
