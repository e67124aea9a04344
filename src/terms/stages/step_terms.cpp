#include "terms/stages/step_terms.hpp"

namespace fvfeec {

StepTerms::StepTerms(const Fluid& fluid, const Stiff& stiff, const State& state, const EdgeField& u,
                     double dt, LinearSystems& systems)
    : viscosity(stiff.viscosity) {
  if (stiff.conduction || fluid.exchanges_heat())
    heat.emplace(fluid, state, u, dt, stiff.conduction ? &systems.conduction : nullptr);
  if (!fluid.drag.is_zero()) drag.emplace(fluid.drag);
  if (!fluid.diffusivities.empty()) scalars.emplace(fluid, state, systems.scalar);
}

void StepTerms::repeat(double times, double dt, const Conserved& first, const EdgeField& u,
                       Conserved& start) {
  if (heat) heat->repeat(times);
  if (drag) drag->repeat(times, dt, first, u, start);
  if (scalars) scalars->repeat(times);
}

}  // namespace fvfeec
