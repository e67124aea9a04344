#pragma once

#include <array>
#include <cstddef>

#include "kernel/pack.hpp"
#include "mesh/grid.hpp"

namespace fvfeec {

/// The arrays that a loop runs through in 3D. They are too many for the processor's own prefetcher, and only
/// the leading plane of each comes from memory. A loop learns them by rehearsing its body once.
class Streams {
 public:
  Streams(const Grid& grid, const Box& box) : plane_(grid.stride(2)), points_(box.size()) {}

  /// Whether a step's arrays outgrow the cache.
  bool are_long() const { return points_ >= kLeastPrefetched; }

  /// The loop reads this many planes beyond its own.
  void note_source(const double* array, int planes);
  /// Follows all the sources. Returns whether the stores should pass the cache by, which saves fetching what
  /// they replace.
  bool note_target(const double* array);

  /// `bytes` is the offset of a pack. Those in one cache line share the streams among them.
  FVFEEC_INLINE void prefetch(std::ptrdiff_t bytes) const {
    constexpr std::size_t kPacksInLine = 64 / sizeof(Pack);
    const std::size_t first = static_cast<std::size_t>(bytes) / sizeof(Pack) % kPacksInLine;
    for (std::size_t n = first; n < count_; n += kPacksInLine)
      __builtin_prefetch(reinterpret_cast<const char*>(ahead_[n]) + bytes);
  }

 private:
  static constexpr std::ptrdiff_t kLeastPrefetched = 30'000;
  static constexpr std::size_t kMost = 32;  ///< any further ones are left to the processor

  std::size_t find(const double* array) const;

  std::ptrdiff_t plane_;
  std::ptrdiff_t points_;
  std::size_t count_ = 0;
  std::array<const double*, kMost> arrays_{};
  std::array<const double*, kMost> ahead_{};
};

}  // namespace fvfeec
