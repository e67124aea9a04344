#include "simulation.hpp"

#include "initial/initial_state.hpp"
#include "output/exact_errors.hpp"
#include "output/restart.hpp"
#include "output/snapshot_schedule.hpp"
#include "terms/sources/sponge.hpp"

namespace fvfeec {
namespace {

Config runnable(Config config) {
  if (!config.reply.empty()) throw InputError("-help and -version describe no simulation");
  return config;
}

/// As State::first holds it.
std::shared_ptr<const State> kept_as_first(const State& initial) {
  auto first = std::make_shared<State>(initial.grid(), initial.scalar_names);
  first->copy_from(initial);
  first->held_B.reset();
  first->fill_ghosts();
  return first;
}

}  // namespace

Simulation::Simulation(const std::vector<std::string>& options, const Communicator& comm)
    : Simulation(read_config(options, comm), comm, [](const std::string& /*line*/) {}) {}

Simulation::Simulation(Config config, const Communicator& comm, Stepper::Log log)
    : config_(runnable(std::move(config))),
      warnings_(config_.warnings),
      table_watch_(config_.problem.tables),
      petsc_options_(config_),
      start_(choose_checkpoint(config_, comm, warnings_)),
      grid_(config_.grid, comm),
      stepper_(make_stepper(std::move(log))) {
  petsc_options_.refuse_unused();
  add_warnings(take_table_warnings());
}

Stepper Simulation::make_stepper(Stepper::Log log) {
  State state =
      start_ ? restored_state(*start_, config_, grid_, warnings_) : initial_state(config_, grid_, warnings_);
  const Clock clock = start_ ? start_->clock : Clock{};
  Sources sources = make_sources(config_, grid_);
  if (!sources.named(Sponge::kOption)) {
    state.first.reset();
  } else if (!state.first) {
    state.first = start_ ? kept_as_first(initial_state(config_, grid_, warnings_)) : kept_as_first(state);
  }
  check_sources(sources, state, clock.time);
  check_exact_solutions(config_, grid_);
  try {
    return {config_.gas, config_.scheme, std::move(sources), std::move(state), clock, std::move(log)};
  } catch (const LibraryError& error) {
    petsc_options_.blame(error);
    throw;
  }
}

void Simulation::advance(double t_stop) {
  stepper_.advance(t_stop);
  add_warnings(stepper_.take_warnings());
  add_warnings(take_table_warnings());
}

void Simulation::add_warnings(const std::vector<std::string>& more) {
  warnings_.insert(warnings_.end(), more.begin(), more.end());
}

void Simulation::step() {
  if (!finished()) advance(config_.stop.t_end);
}

void Simulation::advance_to(double time) {
  while (clock().time < time) advance(time);
}

bool Simulation::finished() const {
  return time() >= config_.stop.t_end || same_time(time(), config_.stop.t_end);
}

}  // namespace fvfeec
