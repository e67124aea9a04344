#pragma once

#include <cstdint>
#include <vector>

#include "output/measures/gauge.hpp"

namespace fvfeec {

/// The files profile_AXIS_NAME.csv, which hold a row for each node along the axis at each time. They only
/// ever end in a whole profile, unless the run is killed. Failures are RunErrors.
class Profiles {
 public:
  /// The arguments must outlive this.
  Profiles(const Config& config, const Stepper& stepper, Gauge& gauge)
      : config_(&config), stepper_(&stepper), gauge_(&gauge) {}

  /// Drops what lies after the present step from the folder's profiles, those that this run does not continue
  /// too, and starts those that are new. Collective.
  void start();
  /// Adds the present state, unless it is there. Collective.
  void write();
  /// Waits for the disk. For rank 0 alone.
  void sync() const;

 private:
  std::filesystem::path path_of(const Profile& profile) const;
  void append(const Profile& profile, bool is_first);

  const Config* config_;
  const Stepper* stepper_;
  Gauge* gauge_;
  std::vector<std::int64_t> last_steps_;  ///< of each profile
};

}  // namespace fvfeec
