#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "output/checkpoint.hpp"
#include "output/xdmf_series.hpp"
#include "time/stepper.hpp"

namespace fvfeec {

/// Keeps the numbered files of each slice, its series and the bookmark's count in step. Everything is
/// collective, and failures are RunErrors.
class Slices {
 public:
  enum class Which { all, without_files };

  /// Writes the series of all slices in a prepared folder anew, of those that this run does not continue too.
  /// The first three arguments must outlive this.
  Slices(const Config& config, const Stepper& stepper, Bookmark& bookmark,
         std::vector<std::string>& warnings);

  /// Adds the present state, unless it is there. Returns whether it wrote any.
  bool write(Which which);

 private:
  const Config* config_;
  const Stepper* stepper_;
  Bookmark* bookmark_;
  std::set<std::string> without_files_;
  std::map<std::string, XdmfSeries> series_;  ///< on rank 0 only
};

}  // namespace fvfeec
