#pragma once

#include "time/integrators.hpp"

namespace fvfeec {

/// Whether the step would change nothing but round-off: the gas is still, the forces balance, and nothing
/// heats it. Stages that do not converge would amplify that round-off, and so limit the step. Collective.
bool is_at_rest(const Step& step, const State& state);

}  // namespace fvfeec
