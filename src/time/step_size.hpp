#pragma once

#include "state/stage.hpp"
#include "state/survey.hpp"
#include "terms/sources/forcing.hpp"
#include "time/clock.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

struct AllowedStep {
  double dt;
  StepLimit limit;
  Stiff stiff{};
};

/// The step that the scheme allows from this state.
AllowedStep allowed_step(const Grid& grid, const Fluid& fluid, const Scheme& scheme, const Survey& survey,
                         const SourceRates& sources, const Clock& clock);

/// The step to take when `remaining` is left until a time that must be met exactly.
double landing_dt(const Scheme& scheme, double allowed, double remaining);

}  // namespace fvfeec
