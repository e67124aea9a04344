#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "state/sources.hpp"
#include "state/state.hpp"
#include "state/totals.hpp"
#include "time/clock.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

/// Takes a state through time: chooses dt, integrates, checks the result, and retries a step that fails.
/// Everything but the accessors is collective.
class Stepper {
 public:
  /// Receives lines for the log, such as the choice of a preconditioner, on every rank.
  using Log = std::function<void(const std::string&)>;

  /// Only the own points of `state` need values. Reads the PETSc options of all solvers, those that the
  /// problem does not need too, so that an option still unused afterwards is a mistake.
  Stepper(const Gas& gas, const Scheme& scheme, Sources sources, State state, const Clock& clock = {},
          Log log = {});
  Stepper(const Stepper&) = delete;
  Stepper& operator=(const Stepper&) = delete;
  ~Stepper();

  /// One step, which lands exactly on `t_stop` if it would pass it. When retries do not help, it throws a
  /// RunError that names the quantity, time and place, and leaves the last good state and clock.
  void advance(double t_stop);

  /// The ghosts of its rho, p and B are filled.
  const State& state() const;
  const Clock& clock() const;
  const Totals& totals() const;
  const StepReport& last_step() const;
  /// What the steps since the last call have to warn of, the same on every rank. Each kind comes once.
  std::vector<std::string> take_warnings();

  /// The integral of A.B for the part of B that has no mean, with div A = 0. Periodic grids only.
  double helicity();

  /// About how many bytes all ranks will need together, at the peak. `more` is a count of further fields.
  static double memory_needed(const GridSpec& spec, const Gas& gas, std::size_t scalars, int ranks,
                              double more = 0);

 private:
  class Implementation;
  std::unique_ptr<Implementation> self_;
};

}  // namespace fvfeec
