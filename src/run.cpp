#include "run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "output/file_names.hpp"
#include "output/output_folder.hpp"
#include "output/progress.hpp"
#include "output/recorder.hpp"
#include "output/watch.hpp"
#include "simulation.hpp"

namespace fvfeec {
namespace {

bool is_finish(const std::string& reason) { return reason == "t_end" || reason == "steady_tol"; }

/// A simulation on its way from its start to its summary.
class Run {
 public:
  Run(Simulation& simulation, Console& console, const Stopwatch& wall)
      : simulation_(&simulation), console_(&console), wall_(wall) {
    const Index3& cells = config().grid.cells;
    summary_.cells = std::int64_t{cells[0]} * cells[1] * cells[2];
    summary_.ranks = comm().size();
    summary_.first_step = simulation.clock().step;
    summary_.setup_seconds = wall.seconds();
  }

  Summary complete() {
    try {
      summary_.reason = step_until_stop();
    } catch (const SharedError& error) {
      summary_.status = "failed";
      summary_.reason = error.what();
      try {
        summarise();
      } catch (const SharedError&) {  // the first error is the one to report
      }
      throw RunError(summary_.reason);
    }
    summary_.status = is_finish(summary_.reason) ? "finished" : "stopped";
    summarise();
    return summary_;
  }

 private:
  const Config& config() const { return simulation_->config(); }
  const Communicator& comm() const { return simulation_->grid().comm(); }

  /// Returns the reason.
  std::string step_until_stop() {
    Stepper& stepper = simulation_->stepper();
    Watch watch(config(), comm(), wall_, stepper.clock());
    Recorder& recorder = recorder_.emplace(config(), stepper, simulation_->start(), warnings_);
    console_->warn(warnings_);
    Progress progress(*console_, summary_.cells, config().stop.t_end, stepper.clock());
    for (;;) {
      warnings_ = simulation_->take_table_warnings();
      console_->warn(warnings_);
      Watch::Orders orders = watch.consult(stepper.clock());
      if (recorder.is_steady()) orders.stop = "steady_tol";
      if (simulation_->finished()) orders.stop = "t_end";
      const bool stops = !orders.stop.empty();
      if (stepper.clock().step > summary_.first_step) {
        progress.update(stepper.clock(), stepper.last_step(), summary_, stops);
      }
      if (is_finish(orders.stop)) recorder.record_end();
      if (orders.flush_history) recorder.flush_history();
      if (orders.checkpoint || stops) recorder.write_checkpoint();
      if (orders.await_signal && !stops) orders.stop = watch.await_signal();
      if (!orders.stop.empty()) return orders.stop;
      step(recorder);
      recorder.record_step();
      console_->warn(warnings_);
    }
  }

  void step(Recorder& recorder) {
    const Stopwatch stepping;
    try {
      simulation_->stepper().advance(recorder.next_stop());
    } catch (const SharedError& error) {
      throw RunError(std::string(error.what()) + "\n" + save_last_good_state(recorder));
    }
    summary_.stepping_seconds += stepping.seconds();
    summary_.count(simulation_->stepper().last_step());
    std::vector<std::string> warnings = simulation_->stepper().take_warnings();
    console_->warn(warnings);
  }

  /// Returns a sentence on how that went.
  std::string save_last_good_state(Recorder& recorder) const {
    try {
      recorder.write_snapshot();
      recorder.write_checkpoint();
    } catch (const SharedError& error) {
      return fmt::format("The last good state could not be saved: {}", error.what());
    }
    return fmt::format("The last good state is the last snapshot and the checkpoint in {}",
                       config().output.directory.string());
  }

  void summarise() {
    summary_.steps = simulation_->clock().step;
    summary_.time = simulation_->time();
    if (recorder_) recorder_->report(summary_);
    summary_.output_seconds = wall_.seconds() - summary_.setup_seconds - summary_.stepping_seconds;
    summary_.stepping_seconds = comm().max(summary_.stepping_seconds);
    try {
      summary_.errors = exact_errors(config(), simulation_->state(), simulation_->time());
    } catch (const InputError& error) {
      warnings_.push_back(fmt::format("the summary has no errors: {}", error.what()));
    }
    console_->warn(warnings_);
    summary_.peak_memory_bytes = peak_memory_bytes(comm());
    comm().on_root([&] { write_summary(config().output.directory / kSummaryFile, summary_); });
  }

  Simulation* simulation_;
  Console* console_;
  Stopwatch wall_;
  Summary summary_;
  std::vector<std::string> warnings_;
  std::optional<Recorder> recorder_;
};

void print_start(Console& console, const Simulation& simulation) {
  const Grid& grid = simulation.grid();
  const auto per_axis = [&](const Index3& counts) {
    return fmt::to_string(fmt::join(counts.begin(), counts.begin() + grid.spec().dimension(), "x"));
  };
  const int ranks = grid.comm().size();
  console.print(fmt::format(
      "fvfeec {}: {} cells on {}, to t = {}, into {}", FVFEEC_VERSION, per_axis(grid.spec().cells),
      ranks > 1 ? fmt::format("{} ranks ({})", ranks, per_axis(grid.ranks())) : "1 rank",
      simulation.config().stop.t_end, simulation.config().output.directory.string()));
  if (const auto& start = simulation.start()) {
    console.print(fmt::format("Continuing from {} at step {}, t = {}", start->path.string(),
                              start->clock.step, start->clock.time));
  }
}

std::string describe(const Unsteadiness& worst) {
  if (worst.is_tolerated) return "the last step met -steady_tol, but too few before it did";
  if (!std::isfinite(worst.rate)) return worst.variable + " is uniform, and drifts";
  return fmt::format("in the last step {} changed most, by {:.3g} of its range per unit time", worst.variable,
                     worst.rate);
}

void print_measures(Console& console, const Summary& summary) {
  if (summary.unsteadiness && summary.reason != "steady_tol")
    console.print("Not found steady: " + describe(*summary.unsteadiness));
  for (const auto& [name, value] : summary.measures) console.print(fmt::format("{} = {:.10g}", name, value));
}

void print_end(Console& console, const Summary& summary) {
  const bool finished = summary.status == "finished";
  const std::string ending = summary.reason == "steady_tol" ? "Finished in a steady state"
                             : finished                     ? "Finished"
                                                            : "Stopped by " + summary.reason;
  console.print(fmt::format("{} at step {}, t = {:.10g}: {:.3g} s of stepping, {:.3g} zone-steps/s", ending,
                            summary.steps, summary.time, summary.stepping_seconds,
                            summary.zone_steps_per_second()));
  if (summary.steps > summary.first_step)
    console.print("Steps by what limited them: " + describe_counts(kStepLimitNames, summary.step_limits));
  if (summary.retries() > 0)
    console.print("Retries by cause: " + describe_counts(kRetryCauseNames, summary.retry_causes));
  for (const ExactError& error : summary.errors) {
    console.print(fmt::format("Error of {}: L1 {:.4e}, L2 {:.4e}, Linf {:.4e}", error.variable, error.l1,
                              error.l2, error.linf));
  }
  print_measures(console, summary);
  if (!finished) {
    console.print(summary.reason == "max_steps" ? "To continue, add -restart auto and raise -max_steps"
                                                : "To continue, add -restart auto");
  }
}

}  // namespace

Summary run(const Config& config, const Communicator& comm, const Stopwatch& wall) {
  Console console(comm);
  OutputFolder folder(config);
  std::vector<std::string> warnings;
  comm.on_root([&] {
    folder.lock(warnings);
    if (config.output.restart.empty()) folder.check(std::nullopt);  // before a long set-up
  });
  Simulation simulation(config, comm, [&](const std::string& line) { console.print(line); });
  warnings.insert(warnings.begin(), simulation.warnings().begin(), simulation.warnings().end());
  comm.on_root([&] { folder.prepare(simulation.start(), warnings); });
  print_start(console, simulation);
  console.warn(warnings);
  Summary summary = Run(simulation, console, wall).complete();
  print_end(console, summary);
  return summary;
}

void check_without_running(const Config& config, const Communicator& comm) {
  Console console(comm);
  const Simulation simulation(config, comm, [](const std::string& /*line*/) {});
  std::vector<std::string> warnings = simulation.warnings();
  try {
    comm.on_root([&] { OutputFolder(config).check(simulation.start()); });
  } catch (const InputError& error) {
    warnings.push_back(fmt::format("a run would be refused: {}", error.what()));
  }
  console.warn(warnings);
  const double bytes = config.memory_needed(comm.size());
  console.print(config.resolved);
  console.print(fmt::format("# The input is in order. Memory needed: about {:.0f} MB in all, on {} rank{}.",
                            bytes / 1e6, comm.size(), comm.size() > 1 ? "s" : ""));
}

}  // namespace fvfeec
