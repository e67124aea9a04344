#include "solvers/multigrid/level.hpp"

#include <cmath>
#include <numbers>

#include "kernel/pack.hpp"

namespace fvfeec::multigrid {
namespace {

/// The inverse roots of Chebyshev's quadratic over the eigenvalues of Jacobi's matrix that the next level
/// cannot hold, 1 / dimension to 2.
std::array<double, 2> jacobi_weights(int dimension) {
  const double lowest = 1.0 / dimension;
  const double middle = (2 + lowest) / 2;
  const double reach = (2 - lowest) / 2 / std::numbers::sqrt2;
  return {1 / (middle + reach), 1 / (middle - reach)};
}

/// A pack of points of a level with D dimensions.
template <int D>
struct Stencil {
  const Level& level;
  const Strides& strides;
  std::ptrdiff_t at;

  FVFEEC_INLINE Pack operator()(const double* array) const { return load(array + at); }

  FVFEEC_INLINE Pack edges() const {
    Pack sum{};
#pragma GCC unroll 3
    for (int axis = 0; axis < D; ++axis) {
      sum +=
          level.scale[axis] * (load(level.weight[axis] + at) + load(level.weight[axis] + at - strides[axis]));
    }
    return sum;
  }

  /// In differences, which lose nothing to a large constant part.
  FVFEEC_INLINE Pack product(const double* x) const {
    const Pack here = load(x + at);
    Pack sum = load(level.mass + at) * here;
#pragma GCC unroll 3
    for (int axis = 0; axis < D; ++axis) {
      const std::ptrdiff_t step = axis == 0 ? 1 : strides[axis];
      sum += level.scale[axis] * (load(level.weight[axis] + at) * (here - load(x + at + step)) +
                                  load(level.weight[axis] + at - step) * (here - load(x + at - step)));
    }
    return sum;
  }
};

/// target = value(stencil, source) at every point.
template <int D, class Value>
void sweep_in(const Level level, const View<const double> source, const View<double> target,
              const Value value) {
  const Index3 size = level.layout->size();
  const Strides strides = level.layout->strides();
  for (int k = 0; k < size[2]; ++k) {
    for (int j = 0; j < size[1]; ++j) {
      const std::ptrdiff_t row = j * strides[1] + k * strides[2];
      const double* in = source.data + j * source.strides[1] + k * source.strides[2];
      double* out = target.data + j * target.strides[1] + k * target.strides[2];
      int i = 0;
      for (; i + kLanes <= size[0]; i += kLanes) {
        store(value(Stencil<D>{level, strides, row + i}, load(in + i)), out + i);
      }
      if (const int rest = size[0] - i; rest > 0) {
        store_first(rest, value(Stencil<D>{level, strides, row + i}, load_first(rest, in + i)), out + i);
      }
    }
  }
}

template <class Value>
void sweep(const Level& level, View<const double> source, View<double> target, const Value& value) {
  if (level.dimension == 1) return sweep_in<1>(level, source, target, value);
  if (level.dimension == 2) return sweep_in<2>(level, source, target, value);
  sweep_in<3>(level, source, target, value);
}

View<double> own(const Level& level, double* array) { return {array, level.layout->strides()}; }

void first_step(const Level& level, View<const double> rhs, double weight) {
  sweep(level, rhs, own(level, level.scratch),
        [weight](auto at, Pack b) FVFEEC_LAMBDA { return weight * at(at.level.inverse_diagonal) * b; });
}

template <bool Last>
void step(const Level& level, View<const double> rhs, double weight, double* from, View<double> to) {
  level.layout->fill_ghosts(from);
  sweep(level, rhs, to, [weight, from](auto at, Pack b) FVFEEC_LAMBDA {
    const Pack inverse = at(at.level.inverse_diagonal);
    const Pack next = at(from) + weight * inverse * (b - at.product(from));
    if constexpr (Last) return inverse == 0 ? b / at(at.level.mass) : next;
    return next;
  });
}

}  // namespace

double Level::prepare() const {
  const std::array arrays{mass, weight[0], weight[1], weight[2]};
  layout->fill_ghosts(std::span(arrays).first(1 + dimension));
  Pack largest{};
  // The lanes past the end of a row are given a mass of zero.
  sweep(*this, {mass, layout->strides()}, own(*this, inverse_diagonal), [&](auto at, Pack m) FVFEEC_LAMBDA {
    const Pack edges = at.edges();
    const Pack inverse = 1 / (m + edges);
    largest = max(m > 0 ? edges * inverse : Pack{}, largest);
    return edges == 0 ? Pack{} : inverse;
  });
  const double part = std::fmin(max_of_lanes(largest), 1.0);
  return part / (1 - part);
}

void Level::smooth_before(View<const double> rhs) const {
  const auto weights = jacobi_weights(dimension);
  first_step(*this, rhs, weights[0]);
  step<false>(*this, rhs, weights[1], scratch, own(*this, x));
  layout->fill_ghosts(x);
  sweep(*this, rhs, own(*this, scratch), [](auto at, Pack b) FVFEEC_LAMBDA {
    return at(at.level.inverse_diagonal) == 0 ? Pack{} : b - at.product(at.level.x);
  });
  layout->fill_ghosts(scratch);
}

void Level::smooth_after(View<const double> rhs, View<double> solution) const {
  const auto weights = jacobi_weights(dimension);
  step<false>(*this, rhs, weights[1], x, own(*this, scratch));
  step<true>(*this, rhs, weights[0], scratch, solution);
}

void Level::solve_roughly(View<const double> rhs, View<double> solution) const {
  const auto weights = jacobi_weights(dimension);
  first_step(*this, rhs, weights[0]);
  step<true>(*this, rhs, weights[1], scratch, solution);
}

}  // namespace fvfeec::multigrid
