#pragma once

#include <optional>

#include "terms/diffusion/scalar_diffusion.hpp"
#include "terms/diffusion/step_drag.hpp"
#include "terms/heat/stiff_heat.hpp"
#include "terms/stages/linear_systems.hpp"

namespace fvfeec {

/// The diffusion and the sources that the stages of one step of imex solve for. Most runs have none.
struct StepTerms {
  /// For a step of length dt from `state`, whose velocity is u. Collective.
  StepTerms(const Fluid& fluid, const Stiff& stiff, const State& state, const EdgeField& u, double dt,
            LinearSystems& systems);

  bool expands() const { return heat && heat->expansion().acts(); }
  /// `start` holds `times` the change of the first stage, of length dt, which has led to `first` and u.
  void repeat(double times, double dt, const Conserved& first, const EdgeField& u, Conserved& start);

  bool viscosity;
  std::optional<StiffHeat> heat;
  std::optional<StepDrag> drag;
  std::optional<ScalarDiffusion> scalars;
};

}  // namespace fvfeec
