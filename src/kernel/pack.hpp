#pragma once

#if defined(__SSE2__)
#include <immintrin.h>
#endif

#include <cstdint>

/// A kernel is composed of many small pieces, and must still compile to one loop.
#define FVFEEC_INLINE inline __attribute__((always_inline))
#define FVFEEC_LAMBDA __attribute__((always_inline))

namespace fvfeec {

#if defined(__AVX512F__)
constexpr int kLanes = 8;
#elif defined(__AVX__)
constexpr int kLanes = 4;
#else
constexpr int kLanes = 2;
#endif

/// Neighbouring points along x in one vector register. Kernels compute on packs, so they are vectorised
/// by construction and not at the compiler's discretion.
using Pack = double __attribute__((vector_size(kLanes * sizeof(double))));
using PackMask = decltype(Pack{} < Pack{});
// On the type, in place of the alias, clang would ignore the attribute.
using UnalignedPack [[gnu::aligned(sizeof(double))]] = Pack;
static_assert(alignof(UnalignedPack) == sizeof(double));

FVFEEC_INLINE Pack splat(double value) { return value - Pack{}; }
FVFEEC_INLINE Pack load(const double* from) { return *reinterpret_cast<const UnalignedPack*>(from); }
FVFEEC_INLINE void store(Pack value, double* to) { *reinterpret_cast<UnalignedPack*>(to) = value; }

/// Whether `stream` passes the cache by. That pays only where one store fills a line.
constexpr bool kCanStream = kLanes == 8;

/// For an aligned address. Other processors see it after `end_streaming`.
FVFEEC_INLINE void stream(Pack value, double* to) {
#if defined(__AVX512F__)
  _mm512_stream_pd(to, value);
#else
  store(value, to);
#endif
}

FVFEEC_INLINE void end_streaming() {
#if defined(__AVX512F__)
  _mm_sfence();
#endif
}

/// True in the first `count` lanes.
FVFEEC_INLINE PackMask first_lanes(int count) {
  PackMask index{};
#pragma GCC unroll 8
  for (int lane = 0; lane < kLanes; ++lane) index[lane] = lane;
  return index < std::int64_t{count};
}

/// For the end of a row: only the first `count` lanes touch memory.
FVFEEC_INLINE Pack load_first(int count, const double* from) {
#if defined(__AVX512F__)
  return _mm512_maskz_loadu_pd(static_cast<__mmask8>((1U << count) - 1), from);
#elif defined(__AVX__)
  return _mm256_maskload_pd(from, reinterpret_cast<__m256i>(first_lanes(count)));
#else
  return Pack{count > 0 ? *from : 0, 0};
#endif
}

FVFEEC_INLINE void store_first(int count, Pack value, double* to) {
#if defined(__AVX512F__)
  _mm512_mask_storeu_pd(to, static_cast<__mmask8>((1U << count) - 1), value);
#else
  // AMD processors are slow at AVX's masked store.
#pragma GCC unroll 4
  for (int lane = 0; lane < kLanes - 1; ++lane) {
    if (lane < count) to[lane] = value[lane];
  }
#endif
}

FVFEEC_INLINE Pack abs(Pack a) { return reinterpret_cast<Pack>(reinterpret_cast<PackMask>(a) & INT64_MAX); }

// With a NaN on either side, min and max give their second argument.
#if defined(__AVX__) && !defined(__AVX512F__)
FVFEEC_INLINE Pack min(Pack a, Pack b) { return _mm256_min_pd(a, b); }
FVFEEC_INLINE Pack max(Pack a, Pack b) { return _mm256_max_pd(a, b); }
#elif defined(__AVX512F__)
// The unmasked forms trip g++ 12's warning about uninitialised values.
FVFEEC_INLINE Pack min(Pack a, Pack b) { return _mm512_maskz_min_pd(0xFF, a, b); }
FVFEEC_INLINE Pack max(Pack a, Pack b) { return _mm512_maskz_max_pd(0xFF, a, b); }
#else
FVFEEC_INLINE Pack min(Pack a, Pack b) { return a < b ? a : b; }
FVFEEC_INLINE Pack max(Pack a, Pack b) { return a > b ? a : b; }
#endif

FVFEEC_INLINE Pack sqrt(Pack a) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xFF, a);
#elif defined(__AVX__)
  return _mm256_sqrt_pd(a);
#elif defined(__SSE2__)
  return _mm_sqrt_pd(a);
#else
  for (int lane = 0; lane < kLanes; ++lane) a[lane] = __builtin_sqrt(a[lane]);
  return a;
#endif
}

FVFEEC_INLINE double sum_of_lanes(Pack a) {
  double sum = 0;
  for (int lane = 0; lane < kLanes; ++lane) sum += a[lane];
  return sum;
}

FVFEEC_INLINE double max_of_lanes(Pack a) {
  double largest = a[0];
  for (int lane = 1; lane < kLanes; ++lane) largest = a[lane] > largest ? a[lane] : largest;
  return largest;
}

}  // namespace fvfeec
