#include "terms/survey.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/reduce.hpp"
#include "parallel/profile.hpp"
#include "physics/waves.hpp"

namespace fvfeec {
namespace {

constexpr double kShockFactor = 10;
// A weak shock must limit the step too. This part is quadratic, so that slow flow does not feel it.
constexpr double kWeakShockFactor = 100;

auto integrate(const State& state, const EdgeField& u) {
  const Grid& grid = state.grid();
  const auto m = to_edges(state.rho) * u;
  const FaceField& B = state.B;
  return reduce(grid, grid.box(), integral_of(grid, state.rho), integral_of(grid, m.x),
                integral_of(grid, m.y), integral_of(grid, m.z), integral_of(grid, B.x),
                integral_of(grid, B.y), integral_of(grid, B.z), max_of(abs(div(B)) * share<kCell>(grid)),
                max_of(-state.rho));
}

/// `shock_factor` times the compression joins the flow speed, up to the fast speed: a shock limits the step,
/// since a second-order scheme rings behind one that it does not follow.
auto find_extremes(double gamma, const State& state, const EdgeField& u, double shock_factor) {
  const Grid& grid = state.grid();
  const auto kinetic = kinetic_energy(state.rho, u);
  const auto magnetic = magnetic_energy(state.B);
  const auto fast = fast_speed(gamma, state.rho, state.p, magnetic);
  const auto jump = compression(u, grid.spec().smallest_spacing());
  const auto step = flow_speed(u) + min(fast, shock_factor * jump * (1 + kWeakShockFactor * jump / fast));
  const auto mhd = flow_speed(u) + fast;
  return reduce(grid, grid.box(), integral_of(grid, state.energy), integral_of(grid, kinetic),
                integral_of(grid, magnetic), sum_of(state.p), max_of(-state.p),
                max_of(kinetic + magnetic - state.energy), max_of(if_varying(Axis<0>{}, step.x)),
                max_of(if_varying(Axis<1>{}, step.y)), max_of(if_varying(Axis<2>{}, step.z)),
                max_of(if_varying(Axis<0>{}, mhd.x)), max_of(if_varying(Axis<1>{}, mhd.y)),
                max_of(if_varying(Axis<2>{}, mhd.z)));
}

}  // namespace

Survey survey(const Gas& gas, const State& state, const EdgeField& u, Speed dt_speed) {
  FVFEEC_PROFILE("Survey");
  const Grid& grid = state.grid();
  const auto [mass, mx, my, mz, bx, by, bz, div_b, minus_rho] = integrate(state, u);
  auto [energy, kinetic, magnetic, p_sum, minus_p, minus_internal, step_x, step_y, step_z, mhd_x, mhd_y,
        mhd_z] = find_extremes(gas.gamma, state, u, dt_speed == Speed::automatic ? kShockFactor : 0);
  if (dt_speed == Speed::alfven || dt_speed == Speed::mhd) {
    const NodeVectorField speed = signal_speed(gas, state, u, dt_speed);
    const auto largest = reduce(grid, grid.box(), max_of(speed.x), max_of(speed.y), max_of(speed.z));
    std::tie(step_x, step_y, step_z) = std::tuple_cat(largest);
  }

  constexpr int kSums = 11;
  std::array all{mass,           mx,      my,       mz,     bx,    by,        bz,
                 energy,         kinetic, magnetic, p_sum,  div_b, minus_rho, minus_p,
                 minus_internal, step_x,  step_y,   step_z, mhd_x, mhd_y,     mhd_z};
  grid.comm().sum_and_max(all, kSums);

  const GridSpec& spec = grid.spec();
  const double volume = spec.cell_volume();
  const double cells = static_cast<double>(spec.cells[0]) * spec.cells[1] * spec.cells[2];
  Survey result;
  result.totals = {.mass = all[0] * volume,
                   .momentum = {all[1] * volume, all[2] * volume, all[3] * volume},
                   .energy = all[7] * volume,
                   .kinetic = all[8] * volume,
                   .magnetic = all[9] * volume,
                   .mean_B = {all[4] / cells, all[5] / cells, all[6] / cells},
                   .max_div_b = all[11],
                   .min_rho = -all[12],
                   .min_p = -all[13]};
  result.step_speed = {all[15], all[16], all[17]};
  result.mhd_speed = {all[18], all[19], all[20]};
  result.physical = std::ranges::all_of(all, [](double value) { return std::isfinite(value); }) &&
                    all[12] < 0 && all[13] < 0 && all[14] < 0;
  return result;
}

NodeVectorField signal_speed(const Gas& gas, const State& state, const EdgeField& u, Speed kind) {
  const Grid& grid = state.grid();
  const auto magnetic = magnetic_energy(state.B);
  NodeVectorField speed(grid);
  compute(grid, grid.box(2), set(speed, flow_speed(u)));
  if (kind == Speed::alfven)
    compute(grid, grid.box(2), set(speed, split_speed(speed, 2 * magnetic / state.rho)));
  if (kind == Speed::mhd)
    compute(grid, grid.box(2), set(speed, speed + fast_speed(gas.gamma, state.rho, state.p, magnetic)));
  return speed;
}

NodeField pressure_from_energy(const Gas& gas, const State& state, const EdgeField& u) {
  NodeField p(state.grid());
  compute(state.grid(), state.grid().box(),
          set(p, (gas.gamma - 1) * (state.energy - kinetic_energy(state.rho, u) - magnetic_energy(state.B))));
  return p;
}

}  // namespace fvfeec
