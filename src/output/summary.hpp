#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "output/exact_errors.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// The variable that is furthest from steady.
struct Unsteadiness {
  std::string variable;
  double rate = 0;  ///< its change per unit time over its range; infinite for a uniform one that drifts
  bool is_tolerated = false;
};

/// How a run ended. Times and speeds are those since the last restart.
struct Summary {
  std::string status;  ///< finished, stopped or failed
  std::string reason;  ///< t_end, steady_tol, max_steps, wall_limit, a signal's name, or the error
  std::int64_t steps = 0;
  std::int64_t first_step = 0;
  double time = 0;
  int ranks = 1;
  std::int64_t cells = 0;
  double setup_seconds = 0;
  double stepping_seconds = 0;
  double output_seconds = 0;
  std::int64_t peak_memory_bytes = 0;
  std::vector<ExactError> errors{};
  std::array<std::int64_t, kStepLimitNames.size()> step_limits{};    ///< steps, by StepLimit
  std::array<std::int64_t, kRetryCauseNames.size()> retry_causes{};  ///< retries, by RetryCause
  std::int64_t mended_nodes = 0;
  std::vector<std::pair<std::string, double>> measures{};  ///< the user's columns in the history's last row
  std::optional<Unsteadiness> unsteadiness{};              ///< in the last step, under -steady_tol

  void count(const StepReport& step);
  std::int64_t retries() const;

  double zone_steps_per_second() const {
    return stepping_seconds > 0
               ? static_cast<double>(cells) * static_cast<double>(steps - first_step) / stepping_seconds
               : 0;
  }
};

/// As in "flow 120, ramp 31": the counts that are not zero, the largest first.
std::string describe_counts(std::span<const std::string_view> names, std::span<const std::int64_t> counts);

/// The sum over the ranks of each one's largest resident memory so far. Collective.
std::int64_t peak_memory_bytes(const Communicator& comm);

/// For one rank; a failure is a RunError.
void write_summary(const std::filesystem::path& path, const Summary& summary);

}  // namespace fvfeec
