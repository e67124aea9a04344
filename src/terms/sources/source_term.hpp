#pragma once

#include <array>
#include <map>
#include <string>

#include "state/fluid.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// The inverses of the longest steps that the sources allow. None shows in the speed of a gas at rest, whose
/// step would otherwise grow without bound.
struct SourceRates {
  double buoyancy = 0;
  double heating = 0;
  double other = 0;
  double rotation = 0;  ///< the inverse of a step, which does not add to the others
  double turning = 0;   ///< of gas that circles an axis, and crosses no cell
  double first = 0;     ///< of what is solved for, and so limits only the first step
};

struct SourceChange {
  double size = 0;    ///< the largest value now
  double change = 0;  ///< the largest difference from the marked one
};

/// Of the body force, the heating, and all else by a name that is no side's.
struct SourceChanges : std::array<SourceChange, 2> {
  std::map<std::string, SourceChange> named;
};

/// The flow that an explicit term is evaluated at. rho and u have all their ghosts.
struct Flow {
  const GasLaw& law;
  const NodeField& rho;
  const EdgeField& u;
  const NodeField& p;  ///< own points only
  double time;
  double step;  ///< the length of the whole step
  /// The scalars are those of `before`, and `reach` of their change per mass from there to `later`.
  const Conserved& before;
  const Conserved& later;
  double reach;
};

/// A source in the equations. It overrides the hooks that it needs, all of which may be collective.
class SourceTerm {
 public:
  SourceTerm() = default;
  SourceTerm(const SourceTerm&) = delete;
  SourceTerm& operator=(const SourceTerm&) = delete;
  virtual ~SourceTerm() = default;

  /// With the state that the step starts from.
  virtual void begin_step(double /*time*/) {}
  /// Adds the inverse of the longest step that it allows.
  virtual void add_rates(const GasLaw& /*law*/, SourceRates& /*rates*/) const {}

  /// Adds `dt` of it, beside the explicit terms of a stage.
  virtual void add_explicit(const Flow& /*flow*/, double /*dt*/, Conserved& /*out*/) {}

  /// To the time of an implicit stage.
  virtual void move_to(double /*time*/) {}
  /// If so, the stage takes a second round, after `follow` has seen the result of the first.
  virtual bool depends_on_state() const { return false; }
  virtual void follow(const State& /*stage*/, double /*time*/) {}
  /// Adds `dt` of heat within that stage, so that the gas expands with it.
  virtual void add_heat(double /*dt*/, NodeField& /*energy*/) const {}

  /// If so, the step follows it: `mark` keeps its values, and `find_change` compares with them.
  virtual bool depends_on_time() const { return false; }
  virtual void mark() {}
  virtual void find_change(SourceChanges& /*changes*/) const {}
};

}  // namespace fvfeec
