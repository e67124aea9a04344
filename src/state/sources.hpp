#pragma once

#include <array>
#include <functional>

#include "mesh/field.hpp"

namespace fvfeec {

/// A given function of position and time. One with no `sample` is zero.
struct Source {
  /// Fills the array's own points, where its stagger puts them. Collective; may throw a SharedError.
  std::function<void(Array& values, double time)> sample{};
  bool depends_on_time = false;

  explicit operator bool() const { return static_cast<bool>(sample); }
};

struct Sources {
  std::array<Source, 3> acceleration{};
  Source heating{};  ///< per volume
};

}  // namespace fvfeec
