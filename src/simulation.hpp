#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formula/table.hpp"
#include "initial/make_state.hpp"
#include "options/config.hpp"
#include "options/petsc_options.hpp"
#include "output/checkpoint.hpp"
#include "parallel/error.hpp"
#include "parallel/session.hpp"
#include "state/derived.hpp"
#include "time/stepper.hpp"

namespace fvfeec {

/// A problem that can be stepped and inspected. It writes no files: `run` in run.hpp does that.
///
///     const fvfeec::Session session;
///     fvfeec::Simulation simulation({"-options_file", "orszag_tang.opts", "-grid", "64,64"});
///     simulation.advance_to(0.5);
///     const double rho = simulation.state().rho[{0, 0, 0}];
///
/// Making it and stepping are collective. Bad options throw an InputError, and a step that fails for good a
/// RunError, on every rank. Fields hold this rank's points, and must not outlive the simulation.
class Simulation {
 public:
  /// `options` are the words of a command line.
  explicit Simulation(const std::vector<std::string>& options, const Communicator& comm = Communicator());
  /// `log` hears of things such as the choice of a preconditioner, on every rank.
  Simulation(Config config, const Communicator& comm, Stepper::Log log);

  /// One step, which does not pass -t_end. Does nothing once that is reached.
  void step();
  /// Steps until exactly this time, which may lie beyond -t_end.
  void advance_to(double time);
  bool finished() const;

  double time() const { return clock().time; }
  const Clock& clock() const { return stepper_.clock(); }
  const Totals& totals() const { return stepper_.totals(); }
  const Grid& grid() const { return grid_; }
  /// The unknowns, each where it lives, with the density and pressure at the nodes.
  const State& state() const { return stepper_.state(); }
  NodeVectorField velocity() const { return node_velocity(state()); }
  NodeVectorField magnetic_field() const { return node_magnetic_field(state()); }

  const Config& config() const { return config_; }
  /// About the options, the initial state, the restart and the steps so far.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// For a caller of `stepper()`: the new warnings of tables that were asked for a value out of range.
  /// Collective.
  std::vector<std::string> take_table_warnings() { return table_watch_.take_warnings(grid_.comm()); }
  /// The checkpoint that it started from, if any.
  const std::optional<Checkpoint>& start() const { return start_; }
  Stepper& stepper() { return stepper_; }

 private:
  Stepper make_stepper(Stepper::Log log);
  void advance(double t_stop);
  void add_warnings(const std::vector<std::string>& more);

  Config config_;
  std::vector<std::string> warnings_;
  TableWatch table_watch_;
  PetscOptionsScope petsc_options_;
  std::optional<Checkpoint> start_;
  Grid grid_;
  Stepper stepper_;
};

}  // namespace fvfeec
