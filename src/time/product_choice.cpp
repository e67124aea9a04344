#include "time/product_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "derham/cross_product.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "sides/conducting.hpp"

namespace fvfeec {

namespace {

/// The compact product has a force along B, of second order in the spacing, that gas at low beta cannot
/// balance.
bool has_aligned_force(const State& state, const Survey& seen) {
  constexpr double kMostChange = 0.002;  // of the pressure that balances it, in the root mean square
  if (!seen.is_smooth_at_low_beta()) return false;
  FVFEEC_PROFILE("ProductChoice");
  const Grid& grid = state.grid();
  EdgeField J(grid);
  NodeVectorField B(grid);
  compute(grid, grid.box(2), set(J, curl(state.B)), set(B, project(state.B)));
  clear_conducting_sides(J);
  EdgeField excess(grid);
  compute(grid, grid.box(1, 0), set(excess, lorentz_force(J, state.B) - lorentz_force(J, B)));
  fill_beyond_boundaries(1, {excess, Beyond::zero});

  const auto field = by_axis([&](auto a) FVFEEC_LAMBDA { return over_kappa(B[a], a); });
  const auto aligned = square(sum(to_nodes(excess) * field) / state.p) / (sum(square(field)) + 1e-300);
  auto sums = reduce(grid, grid.box(), integral_of(grid, aligned), integral_of(grid, square(J)),
                     integral_of(grid, square(curl(J))));
  grid.comm().sum_and_max(sums, 3);
  // The force acts over the length on which the current varies. No product resolves a jump.
  const double length = std::sqrt(sums[1] / sums[2]);
  return length > grid.spec().smallest_spacing() &&
         length * std::sqrt(sums[0] / grid.spec().cell_count()) > kMostChange;
}

/// A side that moves will make such a force, and a turn at that time would cost the long step.
bool will_be_sheared(const SideValues& given, const State& state, const Survey& seen) {
  constexpr double kOverGas = 20;
  const GridSpec& spec = state.grid().spec();
  bool moves = false;
  for (int side = 0; side < std::ssize(kSideNames); ++side)
    moves = moves || given.of(side).moves() || spec.boundary[side / 2][side % 2].velocity != Real3{};
  const Totals& totals = seen.totals;
  return moves && spec.active_axes() > 1 && seen.most_jump < Survey::kWeakestShock &&
         totals.magnetic > kOverGas * (totals.energy - totals.kinetic - totals.magnetic);
}

/// Its force across a straight field is not quite a gradient. Where the gas's pressure holds that of the
/// field, interchanges at the scale of the grid then grow, at about the speed of the waves over the width of
/// the layer.
bool has_false_interchange(const GasLaw& law, const State& state, const Survey& seen, double dt) {
  constexpr double kSlowGrowth = 0.01;  // in a step
  constexpr double kFastGrowth = 0.5;
  constexpr double kLeastHeld = 0.05;  // of the force that the current would exert across the field
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  if (spec.active_axes() < 2 || seen.most_jump > Survey::kWeakestShock) return false;
  const double steepest = std::min(seen.most_p - seen.totals.min_p, seen.most_B2) / spec.smallest_spacing();
  if (dt * steepest <
      kSlowGrowth * std::sqrt(seen.totals.min_rho * law.modulus(seen.totals.min_rho, seen.totals.min_p)))
    return false;

  FVFEEC_PROFILE("ProductChoice");
  // On a plane, lines that lie in it cannot change places without bending.
  const auto straight = by_axis([&](auto a) FVFEEC_LAMBDA {
    return (spec.active_axes() == 3 || !spec.active(a) ? 0.5 : 0.0) * square(state.B[a]);
  });
  NodeField pressure(grid);
  compute(grid, grid.box(1), set(pressure, sum(to_nodes(straight))));
  const auto held = min(dot(grad(pressure), grad(pressure)), dot(grad(state.p), grad(state.p)));
  const auto B2 = 2 * magnetic_energy(state.B);
  auto found = reduce(grid, grid.box(), integral_of(grid, held),
                      integral_of(grid, dot(curl(state.B), curl(state.B)) * B2),
                      max_of(held / (state.rho * (law.modulus(state.rho, state.p) + B2))));
  grid.comm().sum_and_max(found, 2);
  return dt * std::sqrt(found[2]) >
         (found[0] > kLeastHeld * kLeastHeld * found[1] ? kSlowGrowth : kFastGrowth);
}

}  // namespace

std::optional<std::string> choose_product(const GasLaw& law, const SideValues& given, const State& state,
                                          const Survey& seen, double dt, Clock& clock) {
  constexpr int kStepsBetweenLooks = 16;
  const auto turn = [&](CrossProduct product, std::string_view cause) {
    clock.product = product;
    return fmt::format("cross product: {} from t = {:.6g}, {}", name_of(product), clock.time, cause);
  };
  if (clock.step == 0 && clock.product != CrossProduct::orthogonal && will_be_sheared(given, state, seen))
    return turn(CrossProduct::orthogonal, "for a field that a side shears at low beta");
  const bool due = clock.step % kStepsBetweenLooks == 0;
  if (clock.product != CrossProduct::orthogonal && due && has_aligned_force(state, seen)) {
    clock.dt_allowed = 0;  // the step grows anew, as after the sampling of the first state
    return turn(CrossProduct::orthogonal, "for the low beta");
  }
  const bool is_long = dt * crossing_rate(state.grid().spec(), seen.mhd_speed) > 2;
  if (clock.product == CrossProduct::standard && (due || is_long) &&
      has_false_interchange(law, state, seen, dt))
    return turn(CrossProduct::balanced, "where the gas's pressure holds the field's");
  return std::nullopt;
}

}  // namespace fvfeec
