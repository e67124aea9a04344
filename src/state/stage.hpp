#pragma once

#include "state/fluid.hpp"
#include "state/method.hpp"
#include "state/side_values.hpp"
#include "state/survey.hpp"

namespace fvfeec {

enum class StageKind {
  in_turn,  ///< the paper's: the Alfvenic and acoustic systems alternate, and resistivity is split off
  coupled,
};

/// The diffusion that a step does not follow, and so solves for.
struct Stiff {
  bool viscosity = false;
  bool conduction = false;
};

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
  const NodeField* predicted_p;   ///< under theta, what the enthalpy flux upwinds
  const SideValues& given;        ///< at the time of the stage
  double elapsed;                 ///< from the start of the step to that time
  const EdgeField* step_start_u;  ///< with its ghosts, on a grid with an open side
  const Survey& seen;             ///< of `step_start`
  StageKind kind;
  double time = 0;       ///< that it reaches
  bool expands = false;  ///< it moves mass, by the change of the velocity: see terms/heat/expansion.hpp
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
