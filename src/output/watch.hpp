#pragma once

#include <string>

#include "options/config.hpp"
#include "output/stopwatch.hpp"
#include "parallel/communicator.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// Decides between steps when to stop early and when to save. Ranks see different signals and clocks, and
/// agree through one small reduction. Nothing here has a bearing on dt.
class Watch {
 public:
  struct Orders {
    std::string stop;  ///< the reason, or empty to go on
    bool checkpoint = false;
    bool flush_history = false;
    bool await_signal = false;  ///< after the checkpoint, and before another step
  };

  /// The configuration must outlive this. Collective.
  Watch(const Config& config, const Communicator& comm, const Stopwatch& wall, const Clock& start);

  /// Collective.
  Orders consult(const Clock& clock);
  /// Waits for the signal that mpirun has warned of, since SIGKILL would cut another step and checkpoint
  /// short. Returns its name, or nothing if none comes. Collective.
  std::string await_signal();

 private:
  double checkpoint_interval(double time) const;

  const Config* config_;
  Communicator comm_;
  Stopwatch wall_;
  std::int64_t first_step_;
  double last_time_;
  // Readings of the wall clock, the same on all ranks, so that all decide alike.
  double consulted_at_;
  double flushed_at_;
  double saved_at_;
  double longest_gap_ = 0;
};

}  // namespace fvfeec
