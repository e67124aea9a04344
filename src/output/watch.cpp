#include "output/watch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <thread>

#include "parallel/signals.hpp"

namespace fvfeec {
namespace {

constexpr double kFlushSeconds = 0.2;
constexpr double kWarningSeconds = 1.2;

}  // namespace

Watch::Watch(const Config& config, const Communicator& comm, const Stopwatch& wall, const Clock& start)
    : config_(&config),
      comm_(comm),
      wall_(wall),
      first_step_(start.step),
      last_time_(start.time),
      consulted_at_(comm.max(wall.seconds())),
      flushed_at_(consulted_at_),
      saved_at_(consulted_at_) {}

double Watch::checkpoint_interval(double time) const {
  const std::optional<double>& dt = config_->output.checkpoint_dt;
  return dt ? std::floor(time / *dt * (1 + 1e-13)) : 0;
}

Watch::Orders Watch::consult(const Clock& clock) {
  std::array seen{wall_.seconds(), static_cast<double>(stop_signal()), take_warning_signal() ? 1.0 : 0.0};
  comm_.sum_and_max(seen, 0);
  const auto [now, signal, warned] = seen;
  longest_gap_ = std::max(longest_gap_, now - consulted_at_);
  consulted_at_ = now;

  Orders orders;
  const StopRules& rules = config_->stop;
  const bool has_stepped = clock.step > first_step_;
  if (signal > 0) {
    orders.stop = signal_name(static_cast<int>(signal));
  } else if (rules.max_steps && clock.step >= *rules.max_steps) {
    orders.stop = "max_steps";
  } else if (rules.wall_seconds && has_stepped && now + 2 * longest_gap_ >= *rules.wall_seconds) {
    // That leaves time for one more step and the checkpoint. One step is always taken, so a chain moves on.
    orders.stop = "wall_limit";
  }

  const double minutes = config_->output.checkpoint_minutes;
  orders.checkpoint = warned > 0 || checkpoint_interval(clock.time) > checkpoint_interval(last_time_) ||
                      (has_stepped && minutes > 0 && now - saved_at_ >= 60 * minutes);
  orders.flush_history = now - flushed_at_ >= kFlushSeconds;
  orders.await_signal = warned > 0;
  if (orders.checkpoint) saved_at_ = now;
  if (orders.flush_history) flushed_at_ = now;
  last_time_ = clock.time;
  return orders;
}

std::string Watch::await_signal() {
  while (stop_signal() == 0 && wall_.seconds() < consulted_at_ + kWarningSeconds) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  const auto signal = static_cast<int>(comm_.max(stop_signal()));
  return signal > 0 ? signal_name(signal) : "";
}

}  // namespace fvfeec
