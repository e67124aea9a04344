#include "time/pace.hpp"

#include <algorithm>
#include <cmath>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "terms/stages/leftover.hpp"

namespace fvfeec {
namespace {

/// Of the logarithm of a flow, and of a source over its peak. The integrator then errs by about 1% in a rate.
constexpr double kMostGrowth = 0.25;
/// Of density, pressure and field, in the root mean square.
constexpr double kMostChange = 0.05;
/// What the pressures leave of themselves when they balance, with a margin.
constexpr double kRoundOff = 1e-14;

/// The step in which a rate amounts to `most`. One sudden change must not cost the long step.
double step_for(double most, double rate, const Taken& step) {
  constexpr double kMostShrinking = 0.7;
  return rate > 0 ? std::max(most / rate, kMostShrinking * step.allowed) : 0;
}

/// The root mean square of one component of the velocity, less its mean, and not below `noise`.
double spread(const Survey& seen, int axis, double noise) {
  const double mean_square = 2 * seen.kinetic[axis] / seen.totals.mass;
  const double mean = seen.totals.momentum[axis] / seen.totals.mass;
  return std::sqrt(std::max(mean_square - mean * mean, 0.0) + kRoundOff * mean_square + noise * noise);
}

double top_speed(const Survey& seen) { return seen.flow_speed[0] + seen.flow_speed[1] + seen.flow_speed[2]; }

/// The relative rate at which the state changes, beyond what carrying it at the largest speed would do.
double state_rate(const Taken& step) {
  const Grid& grid = step.after.grid();
  const State& now = step.after;
  const State& then = step.before;
  const auto squares = [&](const auto& f) FVFEEC_LAMBDA { return over_cells(grid, square(f)); };
  auto sums = reduce(grid, grid.box(), squares(now.rho - then.rho), squares(grad(now.rho)), squares(now.rho),
                     squares(now.p - then.p), squares(grad(now.p)), squares(now.p), squares(now.B - then.B),
                     squares(curl(now.B)), squares(now.B));
  grid.comm().sum_and_max(sums, sums.size());
  const double speed = top_speed(step.seen_after);
  double rate = 0;
  for (std::size_t n = 0; n < sums.size(); n += 3) {
    const double own = std::sqrt(sums[n]) / step.dt - 1.5 * speed * std::sqrt(sums[n + 1]);
    if (sums[n + 2] > 0) rate = std::max(rate, own / std::sqrt(sums[n + 2]));
  }
  return rate;
}

}  // namespace

void follow_growth(const Taken& step, double leftover, Pace& pace) {
  const double noise = kRoundOff * unbalanced_speed(step.after.grid().spec(), step.seen_after, step.allowed) +
                       3 * leftover * step.seen_after.mean_speed();
  double fastest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double rate =
        std::log(spread(step.seen_after, axis, noise) / spread(step.seen_before, axis, noise)) / step.dt;
    const double earlier = std::exchange(pace.growth[axis], rate);
    // A wave grows too after each zero, but at a rate that falls.
    if (rate >= 0.95 * earlier) fastest = std::max(fastest, std::min(rate, earlier));
  }
  pace.dt_growth = step_for(kMostGrowth, fastest, step);
}

void follow_change(const Taken& step, Pace& pace) {
  pace.dt_change = step_for(kMostChange, state_rate(step), step);
}

void follow_turning(const Taken& step, const EdgeField& u, double frequency, Pace& pace) {
  constexpr double kMostTurn = 0.07;  // the integrator then errs by 0.02% in a frequency
  const Grid& grid = u.grid();
  auto sums =
      reduce(grid, grid.box(), over_cells(grid, square(u - step.before.m / to_edges(step.before.rho))),
             over_cells(grid, square(curl(u))), over_cells(grid, square(u)));
  grid.comm().sum_and_max(sums, sums.size());
  const double noise = 100 * kRoundOff * unbalanced_speed(grid.spec(), step.seen_after, step.dt) *
                       std::sqrt(grid.spec().cell_count());
  const double own = std::sqrt(sums[0]) / step.dt - 1.5 * top_speed(step.seen_after) * std::sqrt(sums[1]);
  const double rate = std::min(own / (std::sqrt(sums[2]) + noise), frequency);
  if (const double dt = step_for(kMostTurn, rate, step); dt > 0)
    pace.dt_change = pace.dt_change > 0 ? std::min(pace.dt_change, dt) : dt;
}

double follow_sources(Forcing& forcing, const GridSpec& spec, const Survey& seen, double time, double dt,
                      double shortest, Pace& pace) {
  // A source too weak to show beside round-off is not followed.
  const std::array<double, 2> unseen{100 * kRoundOff * unbalanced_speed(spec, seen, 1),
                                     100 * kRoundOff * seen.totals.min_p / dt};
  forcing.mark();
  for (;;) {
    forcing.move_to(time + dt);
    const auto changes = forcing.changes();
    auto peaks = pace.source_peaks;
    double excess = 0;
    for (std::size_t n = 0; n < changes.size(); ++n) {
      peaks[n] = std::max(peaks[n], changes[n].size);
      excess = std::max(excess, changes[n].change / (kMostGrowth * (peaks[n] + unseen[n])));
    }
    auto others = pace.side_peaks;
    for (const auto& [name, found] : changes.named) {
      others[name] = std::max(others[name], found.size);
      excess = std::max(excess, found.change / (kMostGrowth * others[name] + 1e-300));
    }
    if (excess <= 1 || dt <= shortest) {
      pace.side_peaks = others;
      pace.source_peaks = peaks;
      return dt;
    }
    dt = std::max(0.8 * dt / excess, shortest);
  }
}

double follow_sides(const SideValues& given, const Survey& seen, double time, double dt, double shortest,
                    Pace& pace) {
  // Of the most that a value has left its first. A sine then takes 40 steps, and a ramp sets no limit.
  constexpr double kMostBend = 0.003;
  constexpr double kMostSwing = 0.5;
  constexpr double kUnseen = 1e-9;
  for (;;) {
    auto peaks = pace.side_peaks;
    double excess = 0;
    const std::vector<SideValues::Course> courses = given.courses(time, dt);
    for (const SideValues::Course& course : courses)
      peaks[course.name] = std::max(peaks[course.name], course.departure);
    for (const SideValues::Course& course : courses) {
      const double peak = peaks[course.name];
      const double scale = peak + kUnseen * (course.is_velocity ? seen.least_fast : course.size) + 1e-300;
      excess = std::max(
          {excess, std::sqrt(course.bend / (kMostBend * scale)), course.change / (kMostSwing * scale)});
    }
    if (excess <= 1 || dt <= shortest) {
      pace.side_peaks = peaks;
      return dt;
    }
    dt = std::max(std::max(0.95 / excess, 0.25) * dt, shortest);
  }
}

void recover(double allowed, Pace& pace) {
  constexpr double kRecovery = 1.02;
  constexpr double kOutOfReach = 100;
  pace.dt_retry = pace.dt_retry < kOutOfReach * allowed ? kRecovery * pace.dt_retry : 0;
}

}  // namespace fvfeec
