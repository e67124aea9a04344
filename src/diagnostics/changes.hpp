#pragma once

#include <string>
#include <vector>

#include "physics/gas_law.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// What a step did to one variable, over the whole box.
struct Change {
  std::string variable;  ///< rho, p, T, ux ... bz, or scalar_NAME
  std::string field;     ///< rho, p, T, u, B, or NAME
  bool is_of_gas;        ///< rho, p or T
  double most = 0;
  double root_mean_square = 0;
  /// The sign of a weighted sum. It stays while a variable evolves, and noise flips it from step to step.
  int direction = 1;
  double round_off = 0;  ///< a change up to this is lost in the variable's own digits
  double noise = 0;      ///< a change up to this may be noise
  double range = 0;      ///< of the new values, as is the next
  double magnitude = 0;
};

/// Compares each state with the one before, of which it keeps a copy. Everything is collective.
class Changes {
 public:
  /// Each state needs its ghosts.
  Changes(const GasLaw& law, const State& state);

  std::vector<Change> after_step(const State& state, double dt);

 private:
  GasLaw law_;
  std::vector<Array> last_;
  NodeField weights_;
};

}  // namespace fvfeec
