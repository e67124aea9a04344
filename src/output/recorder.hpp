#pragma once

#include <optional>
#include <string>
#include <vector>

#include "output/checkpoint.hpp"
#include "output/history.hpp"
#include "output/measures/profiles.hpp"
#include "output/measures/slices.hpp"
#include "output/measures/steady_watch.hpp"
#include "output/measures/user_columns.hpp"
#include "output/summary.hpp"
#include "output/xdmf_series.hpp"
#include "time/stepper.hpp"

namespace fvfeec {

/// Keeps the history, measures, snapshots, series and checkpoint of a prepared folder in step with each
/// other: all that a checkpoint counts is on the disk before it. Everything is collective, and failures are
/// RunErrors.
class Recorder {
 public:
  /// Writes what belongs to the start. The configuration, the stepper and the warnings must outlive this.
  Recorder(const Config& config, Stepper& stepper, const std::optional<Checkpoint>& start,
           std::vector<std::string>& warnings);

  /// The time that the next step must not pass.
  double next_stop() const { return next_snapshot_time_; }

  /// Notes the step just taken, and writes what is due. Without measures, most steps need no communication.
  void record_step();
  /// Writes the snapshot, profiles and slices of a run's last state.
  void record_end();
  void flush_history();
  /// Neither writes the same state twice.
  void write_snapshot();
  void write_checkpoint();

  /// Whether -steady_tol is met.
  bool is_steady() const { return steady_ && steady_->is_steady(); }
  /// Adds the last measures. Not collective.
  void report(Summary& summary) const;

 private:
  const Communicator& comm() const { return stepper_->state().grid().comm(); }
  std::optional<double> helicity();
  void plan_next_snapshot();
  History::Row marked_row(std::optional<double> helicity) const;
  /// Adds the user's columns to the bookmark's row.
  void mark_measures(std::optional<double> helicity);
  /// Takes up the measures of a checkpoint, which need not be the present ones.
  void resume_measures(const Checkpoint& start, std::optional<double> helicity,
                       std::vector<std::string>& warnings);
  void write_slices(Slices::Which which);

  const Config* config_;
  Stepper* stepper_;
  std::vector<std::string>* warnings_;
  Bookmark bookmark_;
  double next_snapshot_time_ = 0;
  bool checkpoint_is_current_ = false;
  double last_time_;  ///< before the step just taken
  Gauge gauge_;
  UserColumns columns_;
  Profiles profiles_;
  std::optional<Slices> slices_;
  std::optional<SteadyWatch> steady_;
  std::optional<History> history_;  // these two on rank 0 only
  std::optional<XdmfSeries> series_;
};

}  // namespace fvfeec
