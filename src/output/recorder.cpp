#include "output/recorder.hpp"

#include <algorithm>
#include <iterator>

#include "options/measures/column_names.hpp"
#include "output/file_names.hpp"
#include "output/measures/definitions.hpp"
#include "output/measures/interval.hpp"
#include "output/snapshot.hpp"
#include "output/snapshot_schedule.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

/// Those of the history that follow `history_row`.
std::vector<std::string> further_columns(const Config& config) {
  std::vector<std::string> names = further_column_names(config);
  std::ranges::copy(user_column_names(config), std::back_inserter(names));
  return names;
}

/// Those below `count` that the user has not deleted.
std::vector<std::string> snapshots_in(const std::filesystem::path& folder, std::int64_t count) {
  std::vector<std::string> names = result_files(folder);
  std::erase_if(names,
                [&](const std::string& name) { return snapshot_number(name).value_or(count) >= count; });
  return names;
}

void mark_step(const Config& config, const Stepper& stepper, Bookmark& bookmark) {
  const StepReport& report = stepper.last_step();
  bookmark.history_row = history_row(stepper.clock(), stepper.totals(), report);
  bookmark.leftover = report.leftover;
  const auto budget = budget_columns(config.grid, report.entered);
  bookmark.history_values = {budget.begin(), budget.end()};
  if (solves_diffusion(config)) bookmark.history_values[kDiffusionColumn] = report.diffusion_iterations;
  if (config.grid.is_curved())
    bookmark.history_values[kAngularMomentumColumn] = stepper.totals().angular_momentum;
}

}  // namespace

Recorder::Recorder(const Config& config, Stepper& stepper, const std::optional<Checkpoint>& start,
                   std::vector<std::string>& warnings)
    : config_(&config),
      stepper_(&stepper),
      warnings_(&warnings),
      last_time_(stepper.clock().time),
      gauge_(config, stepper, warnings),
      columns_(config, stepper, gauge_),
      profiles_(config, stepper, gauge_) {
  const std::filesystem::path& folder = config.output.directory;
  const Clock& clock = stepper.clock();
  const std::optional<double> first_helicity = helicity();
  if (config.measures.steady_tol)
    steady_.emplace(config, stepper, start ? start->bookmark.steadiness : SteadyWatch::Memory());
  if (start) {
    bookmark_ = start->bookmark;
    resume_measures(*start, first_helicity, warnings);
  } else {
    mark_step(config, stepper, bookmark_);
    mark_measures(first_helicity);
  }
  for (auto& [name, definition] : measure_definitions(config)) bookmark_.measures[name] = definition;
  bool has_checkpoint = false;
  comm().on_root([&] {
    history_.emplace(folder / kHistoryFile, further_columns(config), clock.step, marked_row(first_helicity),
                     warnings);
    writing(folder / kSeriesFile, [&] {
      series_.emplace(folder / kSeriesFile, snapshots_in(folder, bookmark_.snapshots), warnings);
    });
    has_checkpoint = std::filesystem::exists(folder / kCheckpointFile);
  });
  checkpoint_is_current_ = comm().any(has_checkpoint);

  profiles_.start();
  slices_.emplace(config, stepper, bookmark_, warnings);
  write_slices(Slices::Which::without_files);

  plan_next_snapshot();
  if (!start || same_time(clock.time, next_snapshot_time_)) write_snapshot();
  // After a start from some other file, `-restart auto` must find this state in the folder.
  if (start) write_checkpoint();
}

std::optional<double> Recorder::helicity() {
  return config_->output.helicity ? std::optional(stepper_->helicity()) : std::nullopt;
}

void Recorder::plan_next_snapshot() {
  next_snapshot_time_ = next_snapshot_time(config_->output, config_->stop.t_end, bookmark_.last_snapshot_time,
                                           stepper_->clock().time);
}

History::Row Recorder::marked_row(std::optional<double> helicity) const {
  History::Row row{bookmark_.history_row, bookmark_.history_values};
  row.further[kLeftoverColumn] = bookmark_.leftover;
  if (helicity) row.further[kHelicityColumn] = *helicity;
  return row;
}

void Recorder::mark_measures(std::optional<double> helicity) {
  columns_.measure(bookmark_.history_values);
  if (config_->measures.derived.empty()) return;
  columns_.derive(values_by_column(marked_row(helicity)), bookmark_.history_values);
}

void Recorder::resume_measures(const Checkpoint& start, std::optional<double> helicity,
                               std::vector<std::string>& warnings) {
  const std::set<std::string> kept = unchanged_measures(start.bookmark.measures, *config_, warnings);
  // A rate needs the step before the checkpoint, so only the checkpoint has it.
  columns_.resume(kept, bookmark_.history_values);
  columns_.derive(values_by_column(marked_row(helicity)), bookmark_.history_values);
  if (steady_ && (!kept.contains(kSteadyMeasure) || start.physics != config_->physics))
    steady_->start_again();
}

void Recorder::record_step() {
  checkpoint_is_current_ = false;
  mark_step(*config_, *stepper_, bookmark_);
  if (steady_) steady_->observe(*warnings_);
  const auto append = [&](std::optional<double> value) {
    mark_measures(value);
    if (history_) history_->append(marked_row(value));
  };
  try {
    append(helicity());
  } catch (const RunError&) {
    append(std::nullopt);  // the step itself was good, so keep it
    write_checkpoint();
    throw;
  }
  const double time = stepper_->clock().time;
  if (time >= next_snapshot_time_ || same_time(time, next_snapshot_time_)) write_snapshot();
  if (is_due(config_->measures.profile_dt, *config_, last_time_, time)) profiles_.write();
  if (is_due(config_->measures.slice_dt, *config_, last_time_, time)) write_slices(Slices::Which::all);
  last_time_ = time;
}

void Recorder::record_end() {
  write_snapshot();
  profiles_.write();
  write_slices(Slices::Which::all);
}

void Recorder::write_slices(Slices::Which which) {
  if (slices_->write(which)) checkpoint_is_current_ = false;
}

void Recorder::report(Summary& summary) const {
  for (const std::string& name : user_column_names(*config_))
    summary.measures.emplace_back(name, bookmark_.history_values.at(name));
  if (steady_) summary.unsteadiness = steady_->unsteadiness();
}

void Recorder::flush_history() {
  comm().on_root([&] { history_->flush(); });
}

void Recorder::write_snapshot() {
  const Clock& clock = stepper_->clock();
  if (bookmark_.snapshots > 0 && bookmark_.last_snapshot_time == clock.time) return;
  flush_history();
  fvfeec::write_snapshot(config_->output.directory / snapshot_name(bookmark_.snapshots), *config_,
                         stepper_->state(), clock);
  comm().on_root([&] { series_->append(snapshot_name(bookmark_.snapshots)); });
  ++bookmark_.snapshots;
  bookmark_.last_snapshot_time = clock.time;
  checkpoint_is_current_ = false;
  plan_next_snapshot();
}

void Recorder::write_checkpoint() {
  if (checkpoint_is_current_) return;
  comm().on_root([&] {
    history_->sync();
    profiles_.sync();
  });
  bookmark_.steadiness = steady_ ? steady_->memory() : SteadyWatch::Memory();
  fvfeec::write_checkpoint(config_->output.directory, *config_, stepper_->state(), stepper_->clock(),
                           bookmark_);
  checkpoint_is_current_ = true;
}

}  // namespace fvfeec
