#pragma once

#include <optional>
#include <string>

#include "physics/gas_law.hpp"
#include "state/state.hpp"

// What happens to a state that is not physical. All of it is collective, and none of it is on the fast path.
namespace fvfeec {

/// Names the worst value of a quantity that must be finite, and with `positive`, above zero, and says where
/// it is.
std::optional<std::string> find_fault(const std::string& quantity, const Array& values, bool positive);

/// Names the lowest value of a quantity, and says where it is.
std::string describe_lowest(const std::string& quantity, const Array& values);

/// The first such fault of a state.
std::optional<std::string> find_fault(const GasLaw& law, const State& state, const EdgeField& u);

}  // namespace fvfeec
