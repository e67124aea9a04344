#include "state/fronts.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"

namespace fvfeec {
namespace {

/// A front is followed in full if the velocity's second difference along the field is this much of the
/// Alfven speed.
constexpr double kSharp = 2e-3;
/// The second difference of a front that has settled, over its height.
constexpr double kSettled = 0.02;
/// Less than this, in units of the Alfven speed or the field, may be the error of the solves.
constexpr double kNoise = 1e-8;

/// The length of a cell along the unit vector `b`.
FVFEEC_INLINE auto cell_along(const NodeVectorField& b) {
  const Grid& grid = b.grid();
  const auto inverse = by_axis([&](auto a) FVFEEC_LAMBDA { return inverse_length<kNode>(grid, a); });
  const auto weight =
      by_axis([&](auto a) FVFEEC_LAMBDA { return if_active(grid, a, square(b[a]) + 1e-100); });
  return either(grid.spec().smallest_spacing(), sqrt(sum(weight) / sum(weight * square(inverse))));
}

/// The change of `v` over one cell along it.
FVFEEC_INLINE auto step_along(const NodeVectorField& b, const NodeVectorField& v) {
  const auto h = cell_along(b);
  return by_axis([&](auto c) FVFEEC_LAMBDA { return h * sum(b * to_nodes<Weights::plain>(grad(v[c]))); });
}

/// Viscosity and resistivity smooth a front by themselves if it is slower than this.
FVFEEC_INLINE auto smoothing_speed(const Fluid& fluid, const State& state, const NodeVectorField& b) {
  return (fluid.viscosity.least() / state.rho + fluid.resistivity.least()) / cell_along(b);
}

/// A vector at the nodes, and how it bends along the field lines.
class Kinks {
 public:
  template <Vector V>
  Kinks(const State& state, const V& vector)
      : grid_(state.grid()), direction_(grid_), values_(grid_), shear_(grid_) {
    compute(grid_, grid_.box(2),
            set(direction_, to_nodes(state.B) / sqrt(2 * magnetic_energy(state.B) + 1e-300)),
            set(values_, to_nodes<Weights::plain>(vector)));
    // A mirror would turn shear at a side into a kink.
    fill_beyond_boundaries(2, {values_, Beyond::linear});
    compute(grid_, grid_.box(1), set(shear_, step_along(direction_, values_)));
  }

  /// The square of the part of the second difference that lies across the field.
  FVFEEC_INLINE auto squared() const {
    const auto kink = step_along(direction_, shear_);
    return sum(square(kink)) - square(sum(direction_ * kink));
  }

  /// The largest range of a component. Collective.
  double range() const {
    const NodeVectorField& v = values_;
    const auto most = largest(grid_, v.x, -v.x, v.y, -v.y, v.z, -v.z);
    return std::max({most[0] + most[1], most[2] + most[3], most[4] + most[5]});
  }

  const NodeVectorField& direction() const { return direction_; }

 private:
  const Grid& grid_;
  NodeVectorField direction_;
  NodeVectorField values_;
  NodeVectorField shear_;
};

}  // namespace

Real3 find_front_speed(const Fluid& fluid, const State& state, const EdgeField& u, bool however_weak) {
  FVFEEC_PROFILE("Fronts");
  const Grid& grid = state.grid();
  const Kinks kinks(state, u);
  const auto alfven = sqrt(2 * magnetic_energy(state.B) / state.rho + 1e-300);
  const double sharp_in_flow = however_weak ? kSettled * kinks.range() : 1e300;
  const auto sharp = min(kSharp * alfven, max(kNoise * alfven, sharp_in_flow));
  const auto seen = square(min(max(kinks.squared(), 0.0) / square(sharp), 1.0));
  const auto speed =
      thinness(grid) * seen *
      max(abs(kinks.direction()) * alfven - smoothing_speed(fluid, state, kinks.direction()), 0.0);
  return largest(grid, speed.x, speed.y, speed.z);
}

bool has_weak_front(const Fluid& fluid, const State& state, const EdgeField& u) {
  constexpr double kWeak = 0.015;  // of the Alfven speed or the field
  constexpr double kJump = 0.15;   // the second difference over the range, which a jump makes a quarter
  const Grid& grid = state.grid();
  const auto field = sqrt(2 * magnetic_energy(state.B));
  const auto alfven = field / sqrt(state.rho);
  const auto jumps = [&](const Kinks& kinks, const auto& unit) {
    const double range = kinks.range();
    const auto kink = sqrt(max(kinks.squared(), 0.0));
    const auto margin =
        min(min(kink - kJump * range, kink - kNoise * unit),
            min(kWeak * unit - range, alfven - smoothing_speed(fluid, state, kinks.direction())));
    return largest(grid, margin)[0] > 0;
  };
  return jumps(Kinks(state, u), alfven) || jumps(Kinks(state, state.B), field);
}

}  // namespace fvfeec
