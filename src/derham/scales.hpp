#pragma once

#include "derham/stencil.hpp"

namespace fvfeec {

// The factors of mesh/metric.hpp in expressions. A uniform grid pays nothing for them.

enum class Factor { kappa, inverse_kappa, mean_kappa, lever, inverse_lever, arm };

/// `f` times a factor of one axis, which is 1 on a Cartesian grid.
template <Factor Which, Scalar F, int A>
FVFEEC_INLINE auto times(const F& f, Axis<A> /*axis*/) {
  constexpr Stagger kAt = kStaggerOf<F>;
  return expression<kAt>([e = lift(f)]<class At>(At point) FVFEEC_LAMBDA {
    if constexpr (!At::kIsMapped) {
      return e.at(point);
    } else if constexpr (Which == Factor::kappa || Which == Factor::mean_kappa) {
      constexpr Scale kArea = Which == Factor::kappa ? Scale::area : Scale::mean_area;
      return to_pack(e.at(point)) *
             (point.template area<kArea, A, kAt>() * point.template inverse_lever<A, kAt>());
    } else if constexpr (Which == Factor::inverse_kappa) {
      return to_pack(e.at(point)) *
             (point.template area<Scale::inverse_area, A, kAt>() * point.template lever<A, kAt>());
    } else {
      constexpr Scale kOfY = Which == Factor::lever ? Scale::lever_y
                             : Which == Factor::arm ? Scale::arm_y
                                                    : Scale::inverse_lever_y;
      return to_pack(e.at(point)) * point.template lever<A, kAt, kOfY>();
    }
  });
}

/// Component `a` of a vector in flux form, in which the metric has left div, curl and the cross product.
template <Scalar F, int A>
FVFEEC_INLINE auto times_kappa(const F& f, Axis<A> a) {
  return times<Factor::kappa>(f, a);
}

template <Scalar F, int A>
FVFEEC_INLINE auto over_kappa(const F& f, Axis<A> a) {
  return times<Factor::inverse_kappa>(f, a);
}

/// A number that lives somewhere.
template <Stagger S>
FVFEEC_INLINE auto constant_at(double value) {
  return expression<S>(lift(value).at);
}

/// One table. On a uniform grid it is the given number.
template <Scale Which, Stagger S, int A>
FVFEEC_INLINE auto table(double uniform, Axis<A> /*axis*/) {
  return either(uniform, expression<S>([](auto point) FVFEEC_LAMBDA {
                  return point.template scale<Which, A, S>() - Pack{};
                }));
}

/// Of the interval around each point along an axis.
template <Stagger S, int A>
FVFEEC_INLINE auto length(const Grid& grid, Axis<A> a) {
  return times<Factor::lever>(table<Scale::width, S>(grid.spec().spacing(A), a), a);
}

/// Zero along an axis with one cell, as is the next.
template <Stagger S, int A>
FVFEEC_INLINE auto inverse_length(const Grid& grid, Axis<A> a) {
  return times<Factor::inverse_lever>(table<Scale::inverse_width, S>(grid.inverse_spacing(A), a), a);
}

/// `f` over the V of its place: what turns a flux in flux form into a rate.
template <Scalar F, int A>
FVFEEC_INLINE auto per_volume(const Grid& grid, const F& f, Axis<A> a) {
  return table<Scale::inverse_volume, kStaggerOf<F>>(grid.inverse_spacing(A), a) * f;
}

/// A derivative times the length that it was taken over.
template <Scalar F, int A>
FVFEEC_INLINE auto across_cell(const Grid& grid, const F& f, Axis<A> a) {
  return length<kStaggerOf<F>>(grid, a) * f;
}

/// The flux along an axis, at points of stagger S, that changes the smaller of the two volumes beside it
/// by 1.
template <Stagger S, int A>
FVFEEC_INLINE auto unit_flux(const Grid& grid, Axis<A> a) {
  const auto volume = table<Scale::volume, S ^ edge(A)>(0, a);
  return either(grid.spec().spacing(A), over_kappa(smaller(volume, a), a));
}

/// The shortest side of the cell around each point.
template <Stagger S = kNode>
FVFEEC_INLINE auto local_spacing(const Grid& grid) {
  const auto inverse = by_axis([&](auto a) FVFEEC_LAMBDA { return inverse_length<S>(grid, a); });
  return either(grid.spec().smallest_spacing(), 1 / max(max(inverse.x, inverse.y), inverse.z));
}

/// At the nodes: the length along each axis, but on a uniform grid the shortest.
FVFEEC_INLINE auto local_lengths(const Grid& grid) {
  return by_axis(
      [&](auto a) FVFEEC_LAMBDA { return either(grid.spec().smallest_spacing(), length<kNode>(grid, a)); });
}

/// How many cells a wave of unit speed crosses per time, along all axes together.
FVFEEC_INLINE auto crossings(const Grid& grid) {
  return sum(by_axis([&](auto a) FVFEEC_LAMBDA { return inverse_length<kNode>(grid, a); }));
}

/// How many times thinner than the typical one the cell around each node is, along each axis.
FVFEEC_INLINE auto thinness(const Grid& grid) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    return either(1.0, grid.spec().length(a) * inverse_length<kNode>(grid, a));
  });
}

/// The part that an axis has in the diagonal of -div(weight grad), at the nodes.
template <Scalar Weight, int A>
FVFEEC_INLINE auto laplacian_diagonal(const Grid& grid, const Weight& weight, Axis<A> a) {
  const auto edges = square(either(1.0, inverse_length<edge(A)>(grid, a))) * weight;
  const double squared = grid.is_mapped() ? 1 : grid.inverse_spacing(A) * grid.inverse_spacing(A);
  return if_varying(a, 2 * squared * transposed_mean<Weights::plain>(edges, a));
}

}  // namespace fvfeec
