#include "output/snapshot_schedule.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace fvfeec {
namespace {

/// n * dt as the user would type it: 0.3, not 0.30000000000000004. A run that ends at -t_end 0.3 and is then
/// extended thus takes the same steps as one that passes through.
double multiple(double n, double dt) {
  const double product = n * dt;
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.begin(), text.end(), product, std::chars_format::scientific, 11).ptr;
  double tidy = product;
  std::from_chars(text.data(), end, tidy);
  return std::abs(tidy - product) <= 2 * std::numeric_limits<double>::epsilon() * product ? tidy : product;
}

}  // namespace

bool same_time(double a, double b) { return std::abs(a - b) <= 1e-13 * std::max(std::abs(a), std::abs(b)); }

double next_snapshot_time(const OutputPlan& plan, double t_end, double last, double now) {
  const auto is_past = [&](double time) {
    return time < last || same_time(time, last) || (time < now && !same_time(time, now));
  };
  double next = t_end;
  if (plan.snapshot_dt) {
    const double first = std::floor(now / *plan.snapshot_dt);
    int ahead = 0;
    while (ahead < 3 && is_past(multiple(first + ahead, *plan.snapshot_dt))) ++ahead;
    next = std::min(next, multiple(first + ahead, *plan.snapshot_dt));
  }
  const auto listed = std::ranges::partition_point(plan.snapshot_times, is_past);
  if (listed != plan.snapshot_times.end()) next = std::min(next, *listed);
  return std::max(same_time(next, t_end) ? t_end : next, now);
}

}  // namespace fvfeec
