#pragma once

#include "kernel/loop.hpp"

namespace fvfeec {
namespace detail {

/// An assignment that also adds its values, times those of `factor`, to a sum.
template <class Plain, class Factor>
struct SummedAssignment {
  Plain plain;
  Factor factor;
  Pack& total;

  template <class At>
  FVFEEC_INLINE std::array<Pack, 2> evaluate(At point) const {
    return {to_pack(plain.evaluate(point)), factor.at(point)};
  }
  template <bool Whole>
  FVFEEC_INLINE void write(const Cursor& cursor, const std::array<Pack, 2>& values) const {
    plain.template write<Whole>(cursor, values[0]);
    total += (Whole ? values[0] : first_lanes(cursor.lanes) ? values[0] : Pack{}) * values[1];
  }
};

template <class Target, class Value, class Factor>
FVFEEC_INLINE auto summed(const Target& target, const Value& value, const Factor& factor, Pack& total) {
  return SummedAssignment<decltype(set(target, value)), decltype(lift(factor))>{set(target, value),
                                                                                lift(factor), total};
}

}  // namespace detail

/// Sets the solver's vector y to `value`, and returns this rank's part of x . y from the same pass.
template <class FieldType, class Value>
FVFEEC_INLINE double set_and_dot(const Grid& grid, const double* x, double* y, const Value& value) {
  const auto factor = packed<FieldType>(grid, x);
  const auto target = packed<FieldType>(grid, y);
  Pack total{};
  if constexpr (Vector<FieldType>) {
    const auto part = [&](auto a) FVFEEC_LAMBDA {
      return detail::summed(target[a], component(value, a), factor[a], total);
    };
    compute(grid, grid.box(), part(Axis<0>{}), part(Axis<1>{}), part(Axis<2>{}));
  } else {
    compute(grid, grid.box(), detail::summed(target, value, factor, total));
  }
  return sum_of_lanes(total);
}

}  // namespace fvfeec
