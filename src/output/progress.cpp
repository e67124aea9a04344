#include "output/progress.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fvfeec {
namespace {

constexpr double kRedrawSeconds = 0.25;
constexpr double kLongestSilenceSeconds = 600;
constexpr double kRowsPerRun = 20;
constexpr std::string_view kRow = "{:>8} {:>11.6} {:>9.3} {:>8.3} {:>11} {:>12.3} {:>11}  {}";

std::string duration(double seconds) {
  if (!(seconds < 3600.0 * 24 * 999)) return "years";
  const std::int64_t whole = std::llround(seconds);
  const std::string days = whole >= 86400 ? fmt::format("{}d ", whole / 86400) : "";
  return fmt::format("{}{}:{:02}:{:02}", days, whole / 3600 % 24, whole / 60 % 60, whole % 60);
}

}  // namespace

Progress::Progress(Console& console, std::int64_t cells, double t_end, const Clock& start)
    : console_(&console), cells_(cells), t_end_(t_end), start_(start), shown_{start} {}

bool Progress::is_due(const Mark& now) const {
  const double silence = now.wall_seconds - shown_.wall_seconds;
  if (console_->is_terminal()) return silence >= kRedrawSeconds;
  const auto part = [&](const Mark& mark) { return std::floor(kRowsPerRun * mark.clock.time / t_end_); };
  return part(now) > part(shown_) || silence >= kLongestSilenceSeconds;
}

void Progress::update(const Clock& clock, const StepReport& report, const Summary& so_far, bool is_last) {
  const double stepping_seconds = so_far.stepping_seconds;
  const Mark now{clock, wall_.seconds(), stepping_seconds};
  const bool is_first = shown_.clock.step == start_.step;
  if (!is_first && !is_last && !is_due(now)) return;
  if (is_first) {
    console_->print("    step        time        dt  Courant  iterations zone-steps/s   time left  limit");
  }
  const double speed = static_cast<double>(cells_) * static_cast<double>(clock.step - shown_.clock.step) /
                       (stepping_seconds - shown_.stepping_seconds);
  const double left = now.wall_seconds * (t_end_ - clock.time) / (clock.time - start_.time);
  const std::string iterations = fmt::format("{}/{}/{}", report.alfven_iterations, report.acoustic_iterations,
                                             report.resistive_iterations);
  std::string limit(kStepLimitNames[static_cast<int>(report.limit)]);
  if (so_far.retries() > 0) limit += "; retries: " + describe_counts(kRetryCauseNames, so_far.retry_causes);
  if (so_far.mended_nodes > 0) limit += fmt::format("; mended {}", so_far.mended_nodes);
  const std::string row = fmt::format(kRow, clock.step, clock.time, clock.dt, report.courant, iterations,
                                      speed, duration(left), limit);
  if (console_->is_terminal()) {
    console_->redraw(row);
  } else {
    console_->print(row);
  }
  shown_ = now;
}

}  // namespace fvfeec
