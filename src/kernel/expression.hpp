#pragma once

#include <type_traits>

#include "kernel/point.hpp"
#include "kernel/values.hpp"
#include "mesh/field.hpp"

// Arithmetic on fields builds an expression, which `compute` in loop.hpp evaluates in one pass. An
// expression's type says where it lives, so a sum or product across locations does not compile.
namespace fvfeec {

/// The stagger of a constant.
constexpr Stagger kAnywhere = 8;

template <Stagger S, class Function>
struct Expression {
  static constexpr Stagger kStagger = S;
  Function at;  ///< from a Point to one of the types of values.hpp
};

template <Stagger S, class Function>
FVFEEC_INLINE auto expression(const Function& function) {
  return Expression<S, Function>{function};
}

/// Three expressions: the components of a vector.
template <class X, class Y, class Z>
struct Triple {
  X x;
  Y y;
  Z z;

  FVFEEC_INLINE const X& operator[](Axis<0> /*axis*/) const { return x; }
  FVFEEC_INLINE const Y& operator[](Axis<1> /*axis*/) const { return y; }
  FVFEEC_INLINE const Z& operator[](Axis<2> /*axis*/) const { return z; }
};

template <class T>
concept Scalar = requires {
  T::kStagger;
};
template <class T>
concept Vector = requires(const T& v) {
  v.x;
  v.y;
  v.z;
};
template <class T>
concept Number = std::is_arithmetic_v<T>;

template <Stagger S, class Function>
FVFEEC_INLINE const auto& lift(const Expression<S, Function>& e) {
  return e;
}

template <Stagger S>
FVFEEC_INLINE auto lift(const Field<S>& field) {
  return expression<S>([data = field.data()](auto point) FVFEEC_LAMBDA { return point.read(data); });
}

FVFEEC_INLINE auto lift(double constant) {
  return expression<kAnywhere>([constant](auto) FVFEEC_LAMBDA { return splat(constant); });
}

template <class T>
constexpr Stagger kStaggerOf = std::decay_t<decltype(lift(std::declval<const T&>()))>::kStagger;

/// The vector whose component along axis `a` is `component(a)`.
template <class Component>
FVFEEC_INLINE auto by_axis(const Component& component) {
  using X = std::decay_t<decltype(lift(component(Axis<0>{})))>;
  using Y = std::decay_t<decltype(lift(component(Axis<1>{})))>;
  using Z = std::decay_t<decltype(lift(component(Axis<2>{})))>;
  return Triple<X, Y, Z>{lift(component(Axis<0>{})), lift(component(Axis<1>{})), lift(component(Axis<2>{}))};
}

/// A vector's component; anything else stands for all three.
template <class T, int A>
FVFEEC_INLINE const auto& component(const T& operand, Axis<A> axis) {
  if constexpr (Vector<T>) {
    return operand[axis];
  } else {
    return operand;
  }
}

template <class... Operands>
constexpr Stagger common_stagger() {
  Stagger common = kAnywhere;
  ((common = kStaggerOf<Operands> == kAnywhere ? common : kStaggerOf<Operands>), ...);
  return common;
}

/// Applies a function point by point, and for vectors component by component.
template <class Function, class... Operands>
FVFEEC_INLINE auto combine(const Function& function, const Operands&... operands) {
  if constexpr ((Vector<Operands> || ...)) {
    return by_axis([&](auto a) FVFEEC_LAMBDA { return combine(function, component(operands, a)...); });
  } else {
    constexpr Stagger kWhere = common_stagger<Operands...>();
    static_assert(((kStaggerOf<Operands> == kWhere || kStaggerOf<Operands> == kAnywhere) && ...),
                  "these live in different places: average one of them first");
    return expression<kWhere>([function, ... lifted = lift(operands)](auto point)
                                  FVFEEC_LAMBDA { return function(lifted.at(point)...); });
  }
}

/// As `combine`, for a function of packs.
template <class Function, class... Operands>
FVFEEC_INLINE auto pointwise(const Function& function, const Operands&... operands) {
  return combine([function](auto... values) FVFEEC_LAMBDA { return function(to_pack(values)...); },
                 operands...);
}

template <class T>
concept Operand = Scalar<T> || Vector<T>;
template <class A, class B>
concept Operands = (Operand<A> && (Operand<B> || Number<B>)) || (Number<A> && Operand<B>);

#define FVFEEC_BINARY(name, how, result)                                           \
  template <class A, class B>                                                      \
  requires Operands<A, B> FVFEEC_INLINE auto name(const A& left, const B& right) { \
    return how([](auto a, auto b) FVFEEC_LAMBDA { return result; }, left, right);  \
  }
FVFEEC_BINARY(operator+, combine, add(a, b))
FVFEEC_BINARY(operator-, combine, subtract(a, b))
FVFEEC_BINARY(operator*, combine, multiply(a, b))
FVFEEC_BINARY(operator/, combine, divide(a, b))
FVFEEC_BINARY(min, pointwise, min(a, b))
FVFEEC_BINARY(max, pointwise, max(a, b))
#undef FVFEEC_BINARY

#define FVFEEC_UNARY(name, how, result)                               \
  template <Operand A>                                                \
  FVFEEC_INLINE auto name(const A& operand) {                         \
    return how([](auto a) FVFEEC_LAMBDA { return result; }, operand); \
  }
FVFEEC_UNARY(operator-, combine, negate(a))
FVFEEC_UNARY(square, combine, multiply(a, a))
FVFEEC_UNARY(abs, pointwise, abs(a))
FVFEEC_UNARY(sqrt, pointwise, sqrt(a))
#undef FVFEEC_UNARY

template <Vector V>
FVFEEC_INLINE auto sum(const V& v) {
  return v.x + v.y + v.z;
}

/// `f` if the grid has this axis, and `Otherwise` if not.
template <class Otherwise = Zero, class F, int A>
FVFEEC_INLINE auto if_varying(Axis<A> /*axis*/, const F& f) {
  return expression<kStaggerOf<F>>([e = lift(f)](auto point) FVFEEC_LAMBDA {
    if constexpr (decltype(point)::varies(A)) {
      return e.at(point);
    } else {
      return Otherwise{};
    }
  });
}

/// `f` along an axis with more than one cell, and zero along the others. The grid may have x with only one.
template <class F, int A>
FVFEEC_INLINE auto if_active(const Grid& grid, Axis<A> axis, const F& f) {
  return if_varying(axis, (grid.spec().active(A) ? 1.0 : 0.0) * f);
}

/// The first on a uniform grid, and the second on a mapped one.
template <class Uniform, Scalar Mapped>
FVFEEC_INLINE auto either(const Uniform& uniform, const Mapped& mapped) {
  return expression<kStaggerOf<Mapped>>([first = lift(uniform), second = lift(mapped)](auto point)
                                            FVFEEC_LAMBDA {
                                              if constexpr (decltype(point)::kIsMapped) {
                                                return second.at(point);
                                              } else {
                                                return first.at(point);
                                              }
                                            });
}

/// A term that a uniform grid lacks.
template <Scalar F>
FVFEEC_INLINE auto if_mapped(const F& f) {
  return either(expression<kAnywhere>([](auto /*point*/) FVFEEC_LAMBDA { return Zero{}; }), f);
}

/// Marks a vector as one whose components are needed only along the axes that the grid has.
template <Vector V>
FVFEEC_INLINE auto fluxes(const V& v) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return if_varying<Unused>(a, v[a]); });
}

}  // namespace fvfeec
