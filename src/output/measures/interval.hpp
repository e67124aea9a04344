#pragma once

#include <cmath>
#include <optional>

#include "options/config.hpp"

namespace fvfeec {

/// Whether a step reached or passed a multiple of -profile_dt or -slice_dt, or of their default.
inline bool is_due(std::optional<double> interval, const Config& config, double before, double now) {
  const std::optional<double>& snapshot_dt = config.output.snapshot_dt;
  const double dt = interval.value_or(snapshot_dt ? *snapshot_dt / 10 : config.stop.t_end / 100);
  const auto multiples = [&](double time) { return std::floor(time / dt * (1 + 1e-13)); };
  return now - before >= dt || multiples(now) > multiples(before);
}

}  // namespace fvfeec
