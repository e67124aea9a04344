#include "output/recorder.hpp"

#include "output/file_names.hpp"
#include "output/snapshot.hpp"
#include "output/snapshot_schedule.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr const char* kHelicityColumn = "helicity";
constexpr const char* kLeftoverColumn = "leftover";

/// Those of the history that follow `history_row`.
std::vector<std::string> further_columns(const Config& config) {
  std::vector<std::string> names;
  if (config.output.helicity) names.emplace_back(kHelicityColumn);
  names.emplace_back(kLeftoverColumn);
  for (const auto& [name, value] : budget_columns(config.grid, {})) names.push_back(name);
  return names;
}

void mark_step(const Config& config, const Stepper& stepper, Bookmark& bookmark) {
  const StepReport& report = stepper.last_step();
  bookmark.history_row = history_row(stepper.clock(), stepper.totals(), report);
  bookmark.leftover = report.leftover;
  const auto budget = budget_columns(config.grid, report.entered);
  bookmark.history_values = {budget.begin(), budget.end()};
}

History::Row marked_row(const Bookmark& bookmark, std::optional<double> helicity) {
  History::Row row{bookmark.history_row, bookmark.history_values};
  row.further[kLeftoverColumn] = bookmark.leftover;
  if (helicity) row.further[kHelicityColumn] = *helicity;
  return row;
}

}  // namespace

Recorder::Recorder(const Config& config, Stepper& stepper, const std::optional<Checkpoint>& start,
                   std::vector<std::string>& warnings)
    : config_(&config), stepper_(&stepper) {
  const std::filesystem::path& folder = config.output.directory;
  const Clock& clock = stepper.clock();
  if (start) {
    bookmark_ = start->bookmark;
  } else {
    mark_step(config, stepper, bookmark_);
  }
  const std::optional<double> first_helicity = helicity();
  bool has_checkpoint = false;
  comm().on_root([&] {
    history_.emplace(folder / kHistoryFile, further_columns(config), clock.step,
                     marked_row(bookmark_, first_helicity), warnings);
    series_.emplace(folder, bookmark_.snapshots, warnings);
    has_checkpoint = std::filesystem::exists(folder / kCheckpointFile);
  });
  checkpoint_is_current_ = comm().any(has_checkpoint);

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

void Recorder::record_step() {
  checkpoint_is_current_ = false;
  mark_step(*config_, *stepper_, bookmark_);
  const auto append = [&](std::optional<double> value) {
    if (history_) history_->append(marked_row(bookmark_, value));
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
  comm().on_root([&] { series_->append(bookmark_.snapshots); });
  ++bookmark_.snapshots;
  bookmark_.last_snapshot_time = clock.time;
  checkpoint_is_current_ = false;
  plan_next_snapshot();
}

void Recorder::write_checkpoint() {
  if (checkpoint_is_current_) return;
  comm().on_root([&] { history_->sync(); });
  fvfeec::write_checkpoint(config_->output.directory, *config_, stepper_->state(), stepper_->clock(),
                           bookmark_);
  checkpoint_is_current_ = true;
}

}  // namespace fvfeec
