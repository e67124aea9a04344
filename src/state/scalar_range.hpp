#pragma once

#include <map>
#include <string>

namespace fvfeec {

/// The least and the largest value of a passive scalar, per mass.
struct ScalarRange {
  double least;
  double most;
};

/// By the scalars' names.
using ScalarRanges = std::map<std::string, ScalarRange>;

}  // namespace fvfeec
