#pragma once

#include <array>
#include <cstddef>

namespace fvfeec {

/// The mass and energy that have entered the box, by where they came from.
struct Budget {
  /// The place of the sources. The sides come before it, by `side_number`.
  static constexpr std::size_t kSources = 6;
  using Amounts = std::array<double, kSources + 1>;

  Amounts mass{};
  Amounts energy{};
};

}  // namespace fvfeec
