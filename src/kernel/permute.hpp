#pragma once

#include "kernel/pack.hpp"

namespace fvfeec {

/// Lane n of the result is lane `index[n]` of `low` and `high` laid end to end.
template <class Lanes, class Index>
FVFEEC_INLINE Lanes permute(Lanes low, Lanes high, Index index) {
#if defined(__clang__)
  constexpr int kCount = sizeof(Lanes) / sizeof(low[0]);
  Lanes result{};
  for (int n = 0; n < kCount; ++n) result[n] = index[n] < kCount ? low[index[n]] : high[index[n] - kCount];
  return result;
#else
  return __builtin_shuffle(low, high, index);
#endif
}

}  // namespace fvfeec
