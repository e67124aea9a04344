// Written against release 1.0, with each header at the path that it had there. Never bring it up to date.
#include <cmath>
#include <iostream>

#include "mesh/box.hpp"
#include "mesh/decomposition.hpp"
#include "mesh/field.hpp"
#include "mesh/grid.hpp"
#include "mesh/grid_spec.hpp"
#include "output/checkpoint.hpp"
#include "output/stopwatch.hpp"
#include "output/summary.hpp"
#include "parallel/communicator.hpp"
#include "parallel/error.hpp"
#include "parallel/petsc_types.hpp"
#include "parallel/session.hpp"
#include "physics/gas.hpp"
#include "run.hpp"
#include "setup/config.hpp"
#include "setup/exact_errors.hpp"
#include "setup/formula.hpp"
#include "setup/given_option.hpp"
#include "setup/petsc_options.hpp"
#include "simulation.hpp"
#include "terms/derived.hpp"
#include "terms/method.hpp"
#include "terms/sources.hpp"
#include "terms/state.hpp"
#include "terms/totals.hpp"
#include "time/clock.hpp"
#include "time/scheme.hpp"
#include "time/stepper.hpp"

namespace {

using namespace fvfeec;

void report(const char* name, double value) {
  if (Communicator().is_root()) std::cout << "answer " << name << ' ' << value << '\n';
}

/// A Config that is changed by hand, and the files of its run.
void run_and_reopen() {
  Config config =
      read_config({"-grid", "32", "-rho", "1", "-p", "100", "-uy", "sin(2*pi*x)", "-t_end", "1", "-dt",
                   "0.01", "-exact_uy", "exp(-0.04*pi^2*t)*sin(2*pi*x)", "-output_dir", "release_1"});
  config.gas.viscosity = 0.005;
  config.gas.viscosity *= 2;
  const Summary summary = run(config, Communicator(), Stopwatch());
  report("steps", static_cast<double>(summary.steps));
  report("error", summary.errors.at(0).linf);

  const Checkpoint checkpoint = inspect_checkpoint("release_1/checkpoint.h5", Communicator());
  const Grid grid(checkpoint.grid);
  State state(grid);
  load_checkpoint(checkpoint, state);
  state.fill_ghosts();
  report("reopened", exact_errors(config, state, checkpoint.clock.time).at(0).linf);
}

/// A Stepper with no options at all: a heated gas between walls.
void step_by_hand() {
  GridSpec spec{.cells = {16, 8, 1}};
  spec.boundary[0] = {Boundary{BoundaryKind::wall}, Boundary{.kind = BoundaryKind::noslip}};
  const Gas gas{.gamma = 1.4, .cv = 2.5};
  const Grid grid(spec);
  Primitive primitive(grid);
  primitive.rho.fill(2);
  primitive.p.fill(1);
  primitive.u.fill(0);
  primitive.B.fill(0);
  Sources sources;
  sources.heating = {[](Array& values, double time) { values.fill(2 * time); }, true};
  Scheme scheme;
  scheme.method.cross_product = CrossProduct::standard;
  scheme.fixed_dt = 0.1;
  Stepper stepper(gas, scheme, sources, make_state(gas, std::move(primitive)));
  while (stepper.clock().time < 1) stepper.advance(1);
  const Totals& totals = stepper.totals();
  report("energy", totals.energy);
  report("temperature", totals.min_p / (gas.constant() * totals.min_rho));
  report("walls", spec.has(BoundaryKind::wall) && spec.boundary[0][1].is_wall());
}

void simulate() {
  Simulation simulation({"-grid", "64", "-rho", "2 + sin(2*pi*x)", "-p", "1", "-ux", "0.5", "-scalar_dye",
                         "3", "-t_end", "0.5", "-scheme", "theta"});
  while (!simulation.finished()) simulation.step();
  const Place quarter{.position = {0.25, 0, 0}};
  report("formula", simulation.config().problem.rho(quarter).number);
  report("trough", simulation.state().rho[{0, 0, 0}]);
  report("dye", scalar_per_mass(simulation.state(), 0)[{0, 0, 0}]);
  report("divergence", divergence(simulation.state().B)[{0, 0, 0}]);
  try {
    const Simulation refused({"-grid", "-4"});
  } catch (const InputError&) {
    report("refused", 1);
  }
}

}  // namespace

int main() {
  const Session session;
  std::cout.precision(15);
  run_and_reopen();
  step_by_hand();
  simulate();
}
