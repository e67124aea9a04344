#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "output/measures/gauge.hpp"

namespace fvfeec {

/// The columns that the options add to the history. What has no value is NaN.
class UserColumns {
 public:
  using Row = std::map<std::string, double>;

  /// The arguments must outlive this.
  UserColumns(const Config& config, const Stepper& stepper, Gauge& gauge);

  /// Sets all but the derived columns from the present state. Rates need a call after every step. Collective.
  void measure(Row& row);
  /// The same for the row of a checkpoint, which keeps its values of the columns in `kept`.
  void resume(const std::set<std::string>& kept, Row& row);
  /// Sets the derived columns, from all the `others` of the row.
  void derive(Row others, Row& row) const;

 private:
  double reduce(std::size_t index);
  void measure_probes(Row& row) const;

  const Config* config_;
  const Stepper* stepper_;
  Gauge* gauge_;
  std::vector<double> last_integrals_;  ///< of each reduced column
};

}  // namespace fvfeec
