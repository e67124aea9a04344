#pragma once

#include <limits>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "state/stage.hpp"
#include "time/clock.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

/// Warns, once for each kind, when a run enters a regime in which its answer may be wrong. The table of known
/// faults in docs/physics.md has a row for each.
class Advice {
 public:
  Advice(const Fluid& fluid, const Scheme& scheme) : fluid_(fluid), scheme_(scheme) {}

  /// Looks at the initial state of a run of imex. Collective.
  void review_start(const State& state, const EdgeField& u, const Survey& seen, double time,
                    bool has_gravity);
  /// Looks at the step that led to this state, with the velocity u, and this clock. Collective.
  void review(const State& state, const EdgeField& u, const Survey& seen, const Clock& clock,
              const StageReport& stages);
  /// A step of the length that -dt fixes was too long for its stages.
  void note_shortened(double time, const std::string& failure);

  /// Those since the last call.
  std::vector<std::string> take_warnings() { return std::exchange(warnings_, {}); }

 private:
  enum class Kind {
    leftover,
    shortened,
    heat,
    cooling,
    shock,
    strained_side,
    weak_front,
    weak_shock,
    oblique_front,
    oblique_sheet,
    imbalance,
    hidden_entropy,
    sound_jump,
    abrupt_stretching,
    cold_disc,
    theta
  };

  void warn(Kind kind, double time, const std::string& text);
  void review_energy(const Survey& seen, const Clock& clock, const StageReport& stages);
  void review_waves(const State& state, const Survey& seen, const Clock& clock);
  /// What the paper's method gets wrong in this state, if anything.
  std::string find_theta_fault(const State& state, const Survey& seen, double dt, double leftover) const;

  const Fluid& fluid_;
  Scheme scheme_;
  double first_imbalance_ = 0;  // until the first step has been reviewed
  double tearing_time_ = std::numeric_limits<double>::infinity();
  std::set<Kind> said_;
  std::vector<std::string> warnings_;
};

}  // namespace fvfeec
