#include "output/snapshot_schedule.hpp"

#include <gtest/gtest.h>

#include <numbers>
#include <random>

#include "output/file_names.hpp"

namespace fvfeec {
namespace {

OutputPlan every(double dt, std::vector<double> listed = {}) {
  OutputPlan plan;
  plan.snapshot_dt = dt;
  plan.snapshot_times = std::move(listed);
  return plan;
}

std::vector<double> all_times(const OutputPlan& plan, double t_end) {
  std::vector<double> times{0};
  while (times.back() < t_end) times.push_back(next_snapshot_time(plan, t_end, times.back(), times.back()));
  return times;
}

TEST(SnapshotSchedule, TimesAreAsTyped) {
  EXPECT_EQ(all_times(every(0.1, {0, 0.25, 0.3}), 0.45),
            (std::vector<double>{0, 0.1, 0.2, 0.25, 0.3, 0.4, 0.45}));
  EXPECT_EQ(all_times({}, 2), (std::vector<double>{0, 2}));
}

TEST(SnapshotSchedule, RoundingAddsNoSnapshotNearTheEnd) {
  for (const double t_end : {1.0, 0.3, std::numbers::pi, 1e-9, 7e11}) {
    for (int count = 1; count < 60; ++count)
      EXPECT_EQ(std::ssize(all_times(every(t_end / count), t_end)), count + 1);
  }
}

TEST(SnapshotSchedule, DoesNotDependOnWhereTheRunWasBroken) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> unit(0.01, 1);
  for (int trial = 0; trial < 100; ++trial) {
    const OutputPlan plan = every(unit(random), {unit(random), 1 + unit(random)});
    const std::vector<double> times = all_times(plan, 3);
    for (std::size_t n = 1; n < times.size(); ++n) {
      const double now = times[n - 1] + unit(random) * (times[n] - times[n - 1]);
      EXPECT_EQ(next_snapshot_time(plan, 3, times[n - 1], now), times[n]);
    }
  }
}

TEST(FileNames, OnlyOurOwnSpellingIsASnapshot) {
  for (const std::int64_t number : {0, 42, 99999, 100000})
    EXPECT_EQ(snapshot_number(snapshot_name(number)), number);
  for (const char* name :
       {"snapshot_1.h5", "snapshot_-0001.h5", "snapshot_000001.h5", "snapshot_00001.h5.part"}) {
    EXPECT_FALSE(snapshot_number(name)) << name;
  }
}

}  // namespace
}  // namespace fvfeec
