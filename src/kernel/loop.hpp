#pragma once

#include <algorithm>
#include <stdexcept>

#include "kernel/expression.hpp"

namespace fvfeec {
namespace detail {

template <int D, class Body, class EndRow>
FVFEEC_INLINE void sweep(const Grid& grid, const Box& box, const Body& body, const EndRow& end_row,
                         const Streams* streams = nullptr) {
  constexpr std::ptrdiff_t kBytes = sizeof(double);
  const Index3 lo = box.lo;
  const Index3 hi = box.hi;
  Cursor cursor{0,
                0,
                0,
                0,
                0,
                0,
                kBytes * grid.stride(1),
                kBytes * grid.stride(2),
                grid.inverse_spacing(0),
                grid.inverse_spacing(1),
                grid.inverse_spacing(2)};
  const double* columns = D == kMapped ? grid.metric().columns() : nullptr;
  std::ptrdiff_t packed_row = -lo[0];
  for (cursor.k = lo[2]; cursor.k < hi[2]; ++cursor.k) {
    for (cursor.j = lo[1]; cursor.j < hi[1]; ++cursor.j, packed_row += hi[0] - lo[0]) {
      const std::ptrdiff_t row = (cursor.j * cursor.y_bytes + cursor.k * cursor.z_bytes) / kBytes;
      if constexpr (D == kMapped) {
        cursor.y_row = grid.metric().row(1, cursor.j);
        cursor.z_row = grid.metric().row(2, cursor.k);
        cursor.pitch = grid.metric().pitch();
      }
      // A store across two cache lines is slow, so a short first pack brings the rest of the row into line.
      std::ptrdiff_t end = lo[0] + kLanes - ((row + lo[0]) & (kLanes - 1));
      for (std::ptrdiff_t i = lo[0]; i < hi[0]; i = end, end += kLanes) {
        cursor.i = static_cast<int>(i);
        cursor.bytes = kBytes * (row + i);
        asm("" : "+r"(cursor.bytes));  // keeps it in one register
        cursor.packed_offset = packed_row + i;
        cursor.lanes = static_cast<int>(std::min<std::ptrdiff_t>(end, hi[0]) - i);
        if constexpr (D == kMapped) cursor.x_columns = columns + i;
        if constexpr (D == 3) streams->prefetch(cursor.bytes);
        body(Point<D>{cursor});
      }
      end_row();
    }
  }
}

template <class Body, class EndRow>
FVFEEC_INLINE void sweep_volume(const Grid& grid, const Box& box, const Body& body, const EndRow& end_row) {
  Streams streams(grid, box);
  if (streams.are_long()) {
    Cursor nowhere{};
    nowhere.streams = &streams;
    body(Point<kRehearsal>{nowhere});
  }
  sweep<3>(grid, box, body, end_row, &streams);
  if (streams.are_long()) end_streaming();
}

}  // namespace detail

/// The grids that a loop is compiled for.
enum class Grids { all, uniform, mapped };

/// The one loop over points: calls `body(Point)` for each pack of the box, and `end_row()` after each row.
template <Grids For = Grids::all, class Body, class EndRow>
FVFEEC_INLINE void for_each_pack(const Grid& grid, const Box& box, const Body& body, const EndRow& end_row) {
  if (For != Grids::all && grid.is_mapped() != (For == Grids::mapped))
    throw std::logic_error("a loop was not compiled for this kind of grid");
  if constexpr (For != Grids::uniform) {
    if (grid.is_mapped()) return detail::sweep<kMapped>(grid, box, body, end_row);
  }
  if constexpr (For != Grids::mapped) {
    switch (grid.spec().dimension()) {
      case 1:
        return detail::sweep<1>(grid, box, body, end_row);
      case 2:
        return detail::sweep<2>(grid, box, body, end_row);
      default:
        return detail::sweep_volume(grid, box, body, end_row);
    }
  }
}

/// One component of a solver's vector, as the target or the source of a loop over `grid.box()`.
template <Stagger S, class Value = double>
struct Packed {
  static constexpr Stagger kStagger = S;
  Value* data;
};

template <Stagger S, class Value>
FVFEEC_INLINE auto lift(const Packed<S, Value>& packed) {
  return expression<S>([data = packed.data]<int D>(Point<D> point) FVFEEC_LAMBDA {
    const double* from = data + point.cursor.packed_offset;
    return point.cursor.lanes >= kLanes ? load(from) : load_first(point.cursor.lanes, from);
  });
}

/// A solver's vector, with the components of `FieldType`.
template <class FieldType, class Value>
FVFEEC_INLINE auto packed(const Grid& grid, Value* data) {
  if constexpr (Vector<FieldType>) {
    const std::ptrdiff_t size = grid.box().size();
    return Triple<Packed<decltype(FieldType::x)::kStagger, Value>,
                  Packed<decltype(FieldType::y)::kStagger, Value>,
                  Packed<decltype(FieldType::z)::kStagger, Value>>{{data}, {data + size}, {data + 2 * size}};
  } else {
    return Packed<FieldType::kStagger, Value>{data};
  }
}

/// An expression, and where its values go.
template <bool IsPacked, class E>
struct Assignment {
  double* target;
  E value;
  mutable bool is_streamed = false;  ///< found in the rehearsal

  template <class At>
  FVFEEC_INLINE auto evaluate(At point) const {
    return value.at(point);
  }
  template <bool Whole, int D, class Value>
  FVFEEC_INLINE void write(Point<D> point, Value result) const {
    const Cursor& cursor = point.cursor;
    double* to = IsPacked ? target + cursor.packed_offset
                          : reinterpret_cast<double*>(reinterpret_cast<char*>(target) + cursor.bytes);
    if constexpr (std::is_same_v<Value, Unused>) {
      return;
    } else if constexpr (D == kRehearsal) {
      if constexpr (!IsPacked && !Whole) is_streamed = cursor.streams->note_target(target);
    } else if constexpr (!Whole) {
      store_first(cursor.lanes, to_pack(result), to);
    } else if (kCanStream && D == 3 && is_streamed) {
      stream(to_pack(result), to);
    } else {
      // These targets are not among the Streams.
      constexpr int kAhead = 128;
      if constexpr (D == kMapped || (D == 3 && IsPacked)) __builtin_prefetch(to + kAhead, 1);
      store(to_pack(result), to);
    }
  }
};

template <class X, class Y, class Z>
struct VectorAssignment {
  X x;
  Y y;
  Z z;

  template <class At>
  FVFEEC_INLINE auto evaluate(At point) const {
    return Triple<decltype(x.evaluate(point)), decltype(y.evaluate(point)), decltype(z.evaluate(point))>{
        x.evaluate(point), y.evaluate(point), z.evaluate(point)};
  }
  template <bool Whole, class At, class Values>
  FVFEEC_INLINE void write(At point, const Values& results) const {
    x.template write<Whole>(point, results.x);
    y.template write<Whole>(point, results.y);
    z.template write<Whole>(point, results.z);
  }
};

/// `target = value`, for `compute`.
template <class Target, class Value>
FVFEEC_INLINE auto set(Target&& target, const Value& value) {
  using Plain = std::decay_t<Target>;
  if constexpr (Vector<Plain>) {
    const auto part = [&](auto a) FVFEEC_LAMBDA { return set(target[a], component(value, a)); };
    return VectorAssignment<decltype(part(Axis<0>{})), decltype(part(Axis<1>{})), decltype(part(Axis<2>{}))>{
        part(Axis<0>{}), part(Axis<1>{}), part(Axis<2>{})};
  } else {
    static_assert(kStaggerOf<Value> == Plain::kStagger || kStaggerOf<Value> == kAnywhere,
                  "the value does not live where the target does");
    using E = std::decay_t<decltype(lift(value))>;
    if constexpr (std::is_base_of_v<Array, Plain>) {
      return Assignment<false, E>{target.data(), lift(value)};
    } else {
      return Assignment<true, E>{target.data, lift(value)};
    }
  }
}

/// Carries out assignments in one pass over a box. At each point all values are found before any is stored,
/// so a target may appear in the values, though not under a stencil.
template <Grids For = Grids::all, class... Assignments>
FVFEEC_INLINE void compute(const Grid& grid, const Box& box, const Assignments&... assignments) {
  const auto body = [&](auto point) FVFEEC_LAMBDA {
    const auto write = [&](const auto&... results) FVFEEC_LAMBDA {
      if (__builtin_expect(point.cursor.lanes >= kLanes, 1)) {
        (assignments.template write<true>(point, results), ...);
      } else {
        (assignments.template write<false>(point, results), ...);
      }
    };
    write(assignments.evaluate(point)...);
  };
  for_each_pack<For>(grid, box, body, []() FVFEEC_LAMBDA {});
}

}  // namespace fvfeec
