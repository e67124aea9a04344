#pragma once

#include <optional>
#include <string>

#include "state/side_values.hpp"
#include "state/survey.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// `-cross_product auto`. The compact product is the most accurate on a coarse grid, but has two faults, each
/// of which another one lacks. Turns the clock's product to that one when a step of about `dt` would meet the
/// fault, and returns a line for the log. It never turns back, since each turn upsets the balance of forces.
/// Collective.
std::optional<std::string> choose_product(const GasLaw& law, const SideValues& given, const State& state,
                                          const Survey& seen, double dt, Clock& clock);

}  // namespace fvfeec
