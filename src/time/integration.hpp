#pragma once

#include "terms/resistivity/resistive.hpp"
#include "time/clock.hpp"
#include "time/integrators.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

/// Takes one step of a given length with the scheme's integrator, and keeps what that needs between steps. It
/// does not judge the result. All but the accessors is collective.
class Integration {
 public:
  /// From this many failures on, a step is of first order.
  static constexpr int kFirstOrderRetry = 2;

  /// `state` has its ghosts, and must outlive this.
  Integration(const Gas& gas, const Scheme& scheme, Sources sources, State& state, const Clock& clock,
              const SpdSolver::Log& log);

  const Fluid& fluid() const { return fluid_; }
  Forcing& forcing() { return forcing_; }
  const SideValues& given() const { return given_; }
  /// That of the state, or of the result of the last `take`.
  EdgeField& velocity() { return u_; }
  void find_velocity_of(const State& state);

  /// Before the first attempt at a step from this time.
  void begin_step(double time, const Survey& seen);
  /// Sets `result` to the state after the step that leads to the clock `next`, or throws a StepFailure. After
  /// `failures` that more dissipation may cure, it takes a more robust method.
  StageReport take(Clock& next, const Stiff& stiff, int failures, State& result);
  /// Once that result is known to be physical: brings what its sides remember up to date.
  void finish(const Clock& next, State& result);
  /// Those since `begin_step`.
  void count_iterations(StepReport& report);

 private:
  CrossProduct product_of(const Clock& clock) const;
  StageReport take_coupled(const Step& step, int failures, bool& resting, State& result);
  StageReport take_split(const Step& step, int failures, State& result);
  StageReport integrate(const Step& step, int failures, State& result);

  Fluid fluid_;
  Scheme scheme_;
  SpdSolver::Log log_;
  State& state_;
  EdgeField u_;
  std::optional<EdgeField> first_u_;  ///< at the start of the step, for the open sides
  SideValues given_;
  Constraints constraints_;
  Forcing forcing_;
  LinearSystems systems_;
  Implicit implicit_;
  Resistive resistive_;
  double time_;
  Survey seen_;
  bool attempted_ = false;  ///< this step, so the stages have moved the coefficients
};

}  // namespace fvfeec
