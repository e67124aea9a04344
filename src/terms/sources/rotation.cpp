#include "terms/sources/rotation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

#include "derham/complex.hpp"
#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"

namespace fvfeec {

Rotation::Rotation(const Real3& omega, const State& state)
    : omega_(omega), state_(state), local_(state.grid()) {
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  if (!grid.is_mapped()) return;
  const auto in_frame_turned_by = [](double angle, double first, double second) {
    return std::pair{std::cos(angle) * first + std::sin(angle) * second,
                     std::cos(angle) * second - std::sin(angle) * first};
  };
  for_each_index(grid.box(), [&](const Index3& at) {
    const Real3 place = grid.position(at);
    auto [x, y, z] = omega;
    if (spec.is_curved()) std::tie(x, y) = in_frame_turned_by(place[spec.azimuth()], x, y);
    if (spec.coordinates == Coordinates::spherical) {
      const double around = y;
      std::tie(x, y) = in_frame_turned_by(place[1], z, x);
      z = around;
    }
    local_.x[at] = x;
    local_.y[at] = y;
    local_.z[at] = z;
  });
  fill_ghosts(2, {local_});
}

double Rotation::frequency() const { return 2 * std::hypot(omega_[0], omega_[1], omega_[2]); }

// On a plane across the axis, the force on slow gas of one density is a gradient, and drives no wave.
void Rotation::add_rates(const GasLaw& law, SourceRates& rates) const {
  constexpr double kMostTurn = 1.5;  // in a step: a round then leaves under half of an error
  constexpr double kLeastShare = 0.05;
  constexpr double kFirstTurn = 0.1;
  const Grid& grid = state_.grid();
  const GridSpec& spec = grid.spec();
  double share = spec.any_side(&SideTraits::open) || spec.coordinates == Coordinates::spherical ? 1 : 0;
  double length = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (!spec.active(axis)) continue;
    share += 2 * std::abs(omega_[axis]) / frequency();
    length = std::max(length, spec.extent(axis));
  }
  if (share < 1) {
    const auto [densest, minus_thinnest, minus_sound] =
        largest(grid, state_.rho, -state_.rho, -law.sound_speed(state_.rho, state_.p));
    share += 1 + minus_thinnest / densest + frequency() * length / (std::numbers::pi * -minus_sound);
  }
  rates.rotation = std::clamp(share, kLeastShare, 1.0) * frequency() / kMostTurn;
  rates.first += frequency() / kFirstTurn;
}

CoriolisImpulse::CoriolisImpulse(const Rotation& rotation, const NodeField& rho, double dt,
                                 const EdgeField& u)
    : rotation_(rotation), dt_(dt), turn_(rotation.omega()), rho_(rho), u_(u.grid()), impulse_(u.grid()) {
  for (double& component : turn_) component *= 2 * dt;
  u_.copy_from(u);
  find_impulse();
}

void CoriolisImpulse::find_impulse() {
  const auto turn =
      by_axis([&](auto a) FVFEEC_LAMBDA { return either(turn_[a], 2 * dt_ * rotation_.local()[a]); });
  compute(u_.grid(), u_.grid().box(1), set(impulse_, to_edges(rho_ * cross_at_nodes(to_nodes(u_), turn))));
}

double CoriolisImpulse::follow(const EdgeField& u, const NodeField& inertia) {
  const Grid& grid = u.grid();
  const auto change = to_edges(rho_) * (u - u_);
  auto sums = reduce(grid, grid.box(), integral_of(grid, change.x), integral_of(grid, change.y),
                     integral_of(grid, change.z), integral_of(grid, rho_), integral_of(grid, inertia),
                     integral_of(grid, square(u - u_)));
  grid.comm().sum_and_max(sums, sums.size());
  // No pressure holds the mean flow along periodic axes, so its part is solved for: v - v x w = d.
  Real3 d{};
  Real3 w{};
  const GridSpec& spec = grid.spec();
  for (int a = 0; a < 3 && !spec.is_curved(); ++a) {
    d[a] = spec.periodic(a) ? sums[a] / sums[3] : 0;
    w[a] = spec.periodic((a + 1) % 3) && spec.periodic((a + 2) % 3) ? turn_[a] * sums[3] / sums[4] : 0;
  }
  const double along = d[0] * w[0] + d[1] * w[1] + d[2] * w[2];
  const double norm = 1 + w[0] * w[0] + w[1] * w[1] + w[2] * w[2];
  const auto shift = by_axis([&](auto a) FVFEEC_LAMBDA {
    return (d[a] + d[a.next()] * w[a.next().next()] - d[a.next().next()] * w[a.next()] + along * w[a]) /
               norm -
           d[a];
  });
  compute(grid, grid.box(2), set(u_, u + shift));
  find_impulse();
  return std::min(std::hypot(turn_[0], turn_[1], turn_[2]), 1.0) * std::sqrt(sums[5] / spec.cell_count());
}

}  // namespace fvfeec
