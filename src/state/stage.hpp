#pragma once

#include "state/fluid.hpp"
#include "state/method.hpp"
#include "state/survey.hpp"

namespace fvfeec {

enum class StageKind {
  in_turn,  ///< the paper's: the Alfvenic and acoustic systems alternate, and resistivity is split off
  coupled,
};

/// The largest of each speed on an open side, and zero on any other.
struct WaveSpeeds {
  double alfven = 0;
  double sum = 0;  ///< of the fast and the slow speed along the normal
  /// At which a gradient of gas pressure leaves: the sound speed along B, the fast speed across it.
  double sound = 0;
};
/// By [axis][end].
using SideSpeeds = std::array<std::array<WaveSpeeds, 2>, 3>;

/// What the implicit terms are given for one stage.
struct Stage {
  const Fluid& fluid;
  const Method& method;
  double dt;
  double whole_dt;          ///< of the step
  const State& step_start;  ///< whose values the `fixed` sides keep
  const Conserved& start;   ///< after the explicit terms, with the ghosts of rho, m and B
  const State& old;         ///< the first guess, and the old level of the theta method
  const EdgeField& old_u;   ///< likewise
  const NodeField& slope_weight;
  const NodeField* predicted_p;  ///< under theta, what the enthalpy flux upwinds
  const SideSpeeds& side_speeds;
  const Survey& seen;  ///< of `step_start`
  StageKind kind;
};

/// How a stage went.
struct StageReport {
  double leftover = 0;
  bool settled = true;  ///< the leftover is within its tolerance
  /// At low beta: what the magnetic energy would have gained if only the gas and resistivity drew on it.
  double field_gain = 0;
  std::int64_t mended = 0;  ///< of a whole step: the nodes that were left too cold
};

}  // namespace fvfeec
