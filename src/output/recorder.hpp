#pragma once

#include <optional>
#include <string>
#include <vector>

#include "output/checkpoint.hpp"
#include "output/history.hpp"
#include "output/xdmf_series.hpp"
#include "time/stepper.hpp"

namespace fvfeec {

/// Keeps the history, snapshots, series and checkpoint of a prepared folder in step with each other: all that
/// a checkpoint counts is on the disk before it. Everything is collective, and failures are RunErrors.
class Recorder {
 public:
  /// Writes what belongs to the start. The configuration and the stepper must outlive this.
  Recorder(const Config& config, Stepper& stepper, const std::optional<Checkpoint>& start,
           std::vector<std::string>& warnings);

  /// The time that the next step must not pass.
  double next_stop() const { return next_snapshot_time_; }

  /// Notes the step just taken, and writes a snapshot if one is due. Most steps need no communication.
  void record_step();
  void flush_history();
  /// Neither writes the same state twice.
  void write_snapshot();
  void write_checkpoint();

 private:
  const Communicator& comm() const { return stepper_->state().grid().comm(); }
  std::optional<double> helicity();
  void plan_next_snapshot();

  const Config* config_;
  Stepper* stepper_;
  Bookmark bookmark_;
  double next_snapshot_time_ = 0;
  bool checkpoint_is_current_ = false;
  std::optional<History> history_;  // these two on rank 0 only
  std::optional<XdmfSeries> series_;
};

}  // namespace fvfeec
