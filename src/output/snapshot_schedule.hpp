#pragma once

#include "options/config.hpp"

namespace fvfeec {

/// Whether two times are the same but for rounding, as 3 * 0.1 and 0.3 are.
bool same_time(double a, double b);

/// The time of the snapshot that follows one at `last`, in a run that has reached `now`. It is never before
/// `now` or after `t_end`. It does not depend on where a run was broken, so neither does dt.
double next_snapshot_time(const OutputPlan& plan, double t_end, double last, double now);

}  // namespace fvfeec
