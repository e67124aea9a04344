#pragma once

#include "io/console.hpp"
#include "output/stopwatch.hpp"
#include "output/summary.hpp"

namespace fvfeec {

/// A table of the run's progress. A terminal shows one row, redrawn; a batch log gets a row at each twentieth
/// of the run, and at least every ten minutes.
class Progress {
 public:
  Progress(Console& console, std::int64_t cells, double t_end, const Clock& start);

  /// Call it after each step.
  void update(const Clock& clock, const StepReport& report, const Summary& so_far, bool is_last);

 private:
  struct Mark {
    Clock clock;
    double wall_seconds = 0;
    double stepping_seconds = 0;
  };

  bool is_due(const Mark& now) const;

  Console* console_;
  std::int64_t cells_;
  double t_end_;
  Clock start_;
  Mark shown_;
  Stopwatch wall_;
};

}  // namespace fvfeec
