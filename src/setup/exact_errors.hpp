#pragma once

#include <string>
#include <vector>

#include "setup/config.hpp"
#include "terms/state.hpp"

namespace fvfeec {

/// Norms of the difference from an exact solution. L1 and L2 are integrals over the domain.
struct ExactError {
  std::string variable;  ///< rho, p, ux, ..., bz, or a scalar's name
  double l1 = 0;
  double l2 = 0;
  double linf = 0;
};

/// One entry for each -exact_ option, with each variable compared where it lives. The state needs its ghosts.
/// Throws an InputError if a formula is not finite at this time. Collective.
std::vector<ExactError> exact_errors(const Config& config, const State& state, double time);

}  // namespace fvfeec
