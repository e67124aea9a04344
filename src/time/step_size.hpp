#pragma once

#include "terms/survey.hpp"
#include "time/clock.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

/// The inverse of the step in which these speeds cross one cell.
double crossing_rate(const GridSpec& spec, const Real3& speed);

/// The step that the scheme allows from this state. `source_rate` is Forcing::rate.
double allowed_dt(const GridSpec& spec, const Gas& gas, const Scheme& scheme, const Survey& survey,
                  double source_rate, const Clock& clock);

/// The step to take when `remaining` is left until a time that must be met exactly.
double landing_dt(const Scheme& scheme, double allowed, double remaining);

}  // namespace fvfeec
