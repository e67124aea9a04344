#include "diagnostics/hazards.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"

namespace fvfeec {
namespace {

/// Less than this, relative to the modulus or the fast speed, may be the error of the solves.
constexpr double kNoise = 1e-8;

FVFEEC_INLINE auto total_pressure(const State& state) { return state.p + magnetic_energy(state.B); }

template <Scalar F>
double range_of(const Grid& grid, const F& f) {
  const auto [most, minus_least] = largest(grid, f, -f);
  return most + minus_least;
}

double most_modulus(const GasLaw& law, const State& state) {
  return largest(state.grid(), law.modulus(state.rho, state.p) + 2 * magnetic_energy(state.B))[0];
}

double across(const Array& f, const Index3& at, int axis, int cells) {
  return f[moved(at, axis, cells)] - f[moved(at, axis, -cells)];
}

/// The largest step, where `change(at, cells)` spans that many cells to each side. A spike, which sampling
/// leaves where two jumps balance, is none: it is gone further out.
template <class Change>
double largest_step(const Grid& grid, const Change& change) {
  double step = 0;
  for_each_index(grid.box(), [&](const Index3& at) {
    step = std::max(step, std::min({std::abs(change(at, 1)), std::abs(change(at, 2)),
                                    std::abs(change(at, kGhostWidth))}));
  });
  return grid.comm().max(step);
}

}  // namespace

double pressure_imbalance(const GasLaw& law, const State& state) {
  return range_of(state.grid(), total_pressure(state)) / most_modulus(law, state);
}

bool has_weak_shock(const GasLaw& law, const State& state, const EdgeField& u, const Survey& seen) {
  constexpr double kWeak = 0.1;   // of the modulus or the fast speed: each of the two waves takes half
  constexpr double kSharp = 0.8;  // of the range
  const Grid& grid = state.grid();
  NodeField total(grid);
  NodeVectorField flow(grid);
  compute(grid, grid.box(), set(total, total_pressure(state)), set(flow, to_nodes(u)));
  fill_ghosts(kGhostWidth, {total, flow});
  const auto is_weak = [](double strength) { return strength > kNoise && strength < kWeak; };
  const double speeds = std::max({range_of(grid, flow.x), range_of(grid, flow.y), range_of(grid, flow.z)});
  const double of_flow = speeds / seen.least_fast;
  const auto expansion = [&](const Index3& at, int cells) {
    double sum = 0;
    for (int axis = 0; axis < 3; ++axis)
      sum += across(flow[axis], at, axis, cells) * grid.inverse_spacing(axis);
    return sum * grid.spec().smallest_spacing();
  };
  if (is_weak(of_flow) && largest_step(grid, expansion) > kSharp * speeds) return true;

  const double pressures = range_of(grid, total);
  const double of_pressure = pressures / most_modulus(law, state);
  const auto rise = [&](const Index3& at, int cells) {
    return std::max({std::abs(across(total, at, 0, cells)), std::abs(across(total, at, 1, cells)),
                     std::abs(across(total, at, 2, cells))});
  };
  // A jump that drives far less flow than there is does not matter.
  return is_weak(of_pressure) && of_pressure > 0.3 * of_flow && largest_step(grid, rise) > kSharp * pressures;
}

bool hides_its_entropy(const GasLaw& law, const State& state) {
  constexpr double kOfErrors = 0.3;
  const Grid& grid = state.grid();
  std::array<double, 2> sums{};
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.spec().active(axis)) continue;
    for_each_index(grid.owned(edge(axis)), [&](const Index3& at) {
      const Index3 next = moved(at, axis, 1);
      const double density = std::log(state.rho[next] / state.rho[at]);
      const double pressure = std::log(state.p[next] / state.p[at]);
      sums[0] += std::abs(pressure - law.adiabatic_index(state.rho[at], state.p[at]) * density);
      sums[1] += std::pow(std::min(std::abs(density), std::abs(pressure)), 3);
    });
  }
  grid.comm().sum_and_max(sums, 2);
  return sums[0] < kOfErrors * sums[1];
}

bool has_jump_in_sound_speed(const Fluid& fluid) {
  constexpr double kRatio = 2;
  const NodeField* c = fluid.sound_speed.field();
  return c != nullptr && largest(c->grid(), most_nearby(*c) / *c)[0] > kRatio;
}

bool has_abrupt_stretching(const Grid& grid) {
  constexpr double kMostError = 0.25;
  const GridSpec& spec = grid.spec();
  for (int axis = 0; axis < 3 && spec.active_axes() > 1; ++axis) {
    const auto width = [&](int cell) {
      return spec.coordinate(axis, cell + 1) - spec.coordinate(axis, cell);
    };
    // No gas crosses a wall, and the other sides are of first order anyway.
    const int skipped = spec.periodic(axis) ? 0 : 1;
    for (int cell = skipped; spec.is_stretched(axis) && cell < spec.cells[axis] - skipped; ++cell) {
      if (std::abs(0.5 * (width(cell - 1) + width(cell + 1)) / width(cell) - 1) > kMostError) return true;
    }
  }
  return false;
}

bool has_unresolved_disc(const GasLaw& law, const State& state, const EdgeField& u) {
  const Grid& grid = state.grid();
  if (!grid.spec().is_curved() || law.is_isothermal()) return false;
  const auto turning =
      by_axis([&](auto a) FVFEEC_LAMBDA { return abs(times<Factor::inverse_lever>(mean(u[a], a), a)); });
  const auto radians = turning * length<kNode>(grid, Axis<0>{}) / law.sound_speed(state.rho, state.p);
  return largest<Grids::mapped>(grid, radians.y, radians.z)[grid.spec().azimuth() - 1] > 1;
}

double time_to_tear_sheet(const Fluid& fluid, const State& state, const Survey& seen) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  constexpr double kWellResolved = 40;  // cells per wavelength
  constexpr double kCrossings = 50;
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  if (spec.active_axes() < 2) return kNever;
  const auto B = to_nodes(state.B);
  const auto most = largest(grid, B.x, -B.x, B.y, -B.y, B.z, -B.z);
  double reversed = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double lesser = std::min(most[2 * axis], most[2 * axis + 1]);
    if (spec.active(axis) && lesser > kNoise * std::sqrt(seen.most_B2))
      reversed = std::max(reversed, most[2 * axis] + most[2 * axis + 1]);
  }
  const double speed = reversed / std::sqrt(seen.totals.min_rho);
  const bool is_stiff = speed > 10 * std::ranges::max(seen.flow_speed);
  // A resistivity that outdoes the grid's tears it by right.
  const bool is_ideal = fluid.resistivity.most() < 1e-3 * speed * spec.smallest_spacing();
  if (!is_stiff || !is_ideal) return kNever;

  EdgeField J(grid);
  compute(grid, grid.box(2), set(J, curl(state.B)));
  const auto change = [&](auto a) FVFEEC_LAMBDA {
    return by_axis([&](auto c) FVFEEC_LAMBDA { return mean(diff(to_nodes(state.B)[c], a), a); });
  };
  // The mean of d_a B . d_b B has rank one where B varies along one direction only.
  const auto product = [&](auto a, auto b)
                           FVFEEC_LAMBDA { return integral_of(grid, sum(change(a) * change(b))); };
  const Axis<0> x;
  const Axis<1> y;
  const Axis<2> z;
  auto sums =
      reduce(grid, grid.box(), product(x, x), product(y, y), product(z, z), product(x, y), product(y, z),
             product(z, x), integral_of(grid, square(J)), integral_of(grid, square(curl(J))));
  grid.comm().sum_and_max(sums, sums.size());
  const auto [xx, yy, zz, xy, yz, zx, current, bend] = sums;
  const double slant = 2 * (xy * xy + yz * yz + zx * zx);
  const double trace2 = std::pow(xx + yy + zz, 2);
  const bool is_slanted_sheet = slant > 0.1 * trace2 && xx * xx + yy * yy + zz * zz + slant > 0.9 * trace2;
  const double wavelength = 2 * std::numbers::pi * std::sqrt(current / bend);
  if (!is_slanted_sheet || !(wavelength < kWellResolved * spec.smallest_spacing())) return kNever;
  return kCrossings * wavelength / speed;
}

}  // namespace fvfeec
