#include "kernel/streams.hpp"

#include <algorithm>
#include <cstdint>

namespace fvfeec {
namespace {

/// How far the prefetches lead, in doubles.
constexpr std::ptrdiff_t kAhead = 96;
/// In a smaller box the next loop still finds a result in the cache.
constexpr std::ptrdiff_t kLeastStreamed = 250'000;

}  // namespace

std::size_t Streams::find(const double* array) const {
  return std::find(arrays_.begin(), arrays_.begin() + count_, array) - arrays_.begin();
}

void Streams::note_source(const double* array, int planes) {
  const std::size_t n = find(array);
  if (n == kMost) return;
  const double* ahead = array + planes * plane_ + kAhead;
  ahead_[n] = n < count_ ? std::max(ahead_[n], ahead) : ahead;
  arrays_[n] = array;
  count_ = std::max(count_, n + 1);
}

bool Streams::note_target(const double* array) {
  const bool is_aligned = reinterpret_cast<std::uintptr_t>(array) % sizeof(Pack) == 0;
  if (kCanStream && points_ >= kLeastStreamed && is_aligned && find(array) == count_) return true;
  note_source(array, 0);
  return false;
}

}  // namespace fvfeec
