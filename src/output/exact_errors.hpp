#pragma once

#include <string>
#include <vector>

#include "options/config.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Norms of the difference from an exact solution. L1 and L2 are integrals over the domain.
struct ExactError {
  std::string variable;  ///< rho, p, ux, ..., bz, or a scalar's name
  double l1 = 0;
  double l2 = 0;
  double linf = 0;
};

/// One entry for each -exact_ option, with each variable compared where it lives. The state needs its ghosts.
/// The norms are NaN if a formula is not finite at this time, as one may be at t = 0. Collective.
std::vector<ExactError> exact_errors(const Config& config, const State& state, double time);

/// Throws an InputError if an exact solution is not finite at -t_end. Collective.
void check_exact_solutions(const Config& config, const Grid& grid);

}  // namespace fvfeec
