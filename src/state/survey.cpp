#include "state/survey.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "kernel/reduce.hpp"
#include "parallel/profile.hpp"
#include "physics/waves.hpp"
#include "state/fronts.hpp"

namespace fvfeec {
namespace {

constexpr double kShockFactor = 10;
// A weak shock must limit the step too. This part is quadratic, so that slow flow does not feel it.
constexpr double kWeakShockFactor = 100;

/// How many results of each of the next two are sums. The rest are maxima.
constexpr std::size_t kFlowSums = 10;
constexpr std::size_t kWaveSums = 4;

auto integrate(const State& state, const EdgeField& u) {
  const Grid& grid = state.grid();
  const auto m = to_edges(state.rho) * u;
  const FaceField& B = state.B;
  const auto flow = crossing_speed(u);
  return reduce(
      grid, grid.box(), integral_of(grid, state.rho), integral_of(grid, m.x), integral_of(grid, m.y),
      integral_of(grid, m.z), integral_of(grid, B.x), integral_of(grid, B.y), integral_of(grid, B.z),
      integral_of(grid, m.x * u.x), integral_of(grid, m.y * u.y), integral_of(grid, m.z * u.z),
      max_of(abs(div(B)) * part<kCell>(grid)), max_of(-state.rho), max_of(if_varying(Axis<0>{}, flow.x)),
      max_of(if_varying(Axis<1>{}, flow.y)), max_of(if_varying(Axis<2>{}, flow.z)));
}

/// `shock_factor` times the compression joins the flow speed, up to the fast speed: a shock limits the step,
/// since a second-order scheme rings behind one that it does not follow.
auto find_extremes(const GasLaw& law, const State& state, const EdgeField& u, double shock_factor) {
  const Grid& grid = state.grid();
  const auto kinetic = kinetic_energy(state.rho, u);
  const auto magnetic = magnetic_energy(state.B);
  const auto fast = fast_speed(law, state.rho, state.p, magnetic);
  const auto width = shock_width(u);
  // On a side that gas crosses, the ghosts show only the divergence along it, which any straight flow has on
  // a curved grid.
  std::optional<NodeField> counts;
  if (grid.is_mapped()) counts.emplace(grid).fill(1);
  for (const Side& side : grid.sides()) {
    if (!counts || side.boundary.traits().impermeable) continue;
    for_each_index(grid.box().plane(side.axis, side.node),
                   [&, &on = *counts](const Index3& at) { on[at] = 0; });
  }
  const auto jump = max(-width * div(u), 0.0) * either(1.0, counts ? *counts : state.rho);
  const auto thin = thinness(grid);
  const auto shock = min(fast, shock_factor * jump * (1 + kWeakShockFactor * jump / fast));
  const auto step = crossing_speed(u) +
                    shock * by_axis([&](auto a) FVFEEC_LAMBDA {
                      // A thin cell counts as far as the shock crosses it.
                      const auto across = min(3 * velocity_jumps(u)[a] / sum(velocity_jumps(u)), 1.0);
                      return either(1.0, min(thin[a], max(across * grid.spec().length(a) / width, 1.0)));
                    });
  const auto mhd = crossing_speed(u) + fast * thin;
  const auto volume = 1 / state.rho;
  const auto normal = square(to_nodes(state.B) * thin) * volume;
  return reduce(grid, grid.box(), integral_of(grid, state.energy), integral_of(grid, kinetic),
                integral_of(grid, magnetic), sum_of(state.p), max_of(-state.p),
                max_of(kinetic + magnetic - (1 + kEnergyRoundOff) * state.energy),
                max_of(if_varying(Axis<0>{}, step.x)), max_of(if_varying(Axis<1>{}, step.y)),
                max_of(if_varying(Axis<2>{}, step.z)), max_of(if_varying(Axis<0>{}, mhd.x)),
                max_of(if_varying(Axis<1>{}, mhd.y)), max_of(if_varying(Axis<2>{}, mhd.z)), max_of(state.p),
                max_of(magnetic), max_of(law.modulus(state.rho, state.p) * volume), max_of(magnetic * volume),
                max_of(jump / fast), max_of(-fast), max_of(most_nearby(state.rho) * volume),
                max_of(if_varying(Axis<0>{}, normal.x)), max_of(if_varying(Axis<1>{}, normal.y)),
                max_of(if_varying(Axis<2>{}, normal.z)));
}

/// Two runs of sums and two of maxima, in one reduction. Returns whether all are finite.
bool combine_ranks(const Communicator& comm, const std::array<std::span<double>, 4>& runs) {
  std::vector<double> all;
  for (const std::span<double> run : runs) all.insert(all.end(), run.begin(), run.end());
  comm.sum_and_max(all, static_cast<int>(runs[0].size() + runs[1].size()));
  auto next = all.begin();
  for (const std::span<double> run : runs) {
    for (double& value : run) value = *next++;
  }
  return std::ranges::all_of(all, [](double value) { return std::isfinite(value); });
}

/// Adds what only a mapped grid needs.
void survey_mapped(const GasLaw& law, const State& state, const EdgeField& u, Survey& seen) {
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  const auto momentum =
      by_axis([&](auto a) FVFEEC_LAMBDA { return times<Factor::lever>(mean(state.rho, a) * u[a], a); });
  const auto fast = fast_speed(law, state.rho, state.p, magnetic_energy(state.B));
  auto found = reduce<Grids::mapped>(grid, grid.box(), integral_of(grid, momentum.y),
                                     integral_of(grid, momentum.z), max_of(-fast * crossings(grid)));
  grid.comm().sum_and_max(found, 2);
  seen.least_wave_rate = -found[2];
  if (spec.is_curved()) seen.totals.angular_momentum = found[spec.azimuth() - 1] * spec.cell_volume();
}

void look_for_fronts(const Fluid& fluid, const State& state, const EdgeField& u, Speed dt_speed,
                     const Real3& alfven_speed, Survey& seen) {
  const auto rate = [&](const Real3& speed) { return crossing_rate(state.grid().spec(), speed); };
  // Shocks that set the step follow every wave, and a fast flow damps fronts by itself.
  if (seen.most_jump > Survey::kWeakestShock && rate(seen.step_speed) >= 0.7 * rate(seen.mhd_speed)) return;
  if (rate(alfven_speed) <= 0.2 * rate(seen.flow_speed)) return;
  seen.front_speed = find_front_speed(fluid, state, u, dt_speed == Speed::alfven || dt_speed == Speed::mhd);
  seen.front_share = rate(seen.front_speed) / std::max(rate(alfven_speed), rate(seen.flow_speed));
  if (dt_speed != Speed::automatic) return;
  // A front rings at a step that half follows the fast wave, so such a step is cut to follow it.
  const double of_fast = rate(seen.front_speed) > 0.32 * rate(seen.mhd_speed) ? 0.72 : 0;
  for (int axis = 0; axis < 3; ++axis)
    seen.step_speed[axis] =
        std::max({seen.step_speed[axis], seen.front_speed[axis], of_fast * seen.mhd_speed[axis]});
}

}  // namespace

double crossing_rate(const GridSpec& spec, const Real3& speed) {
  double rate = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis)) rate += speed[axis] / spec.length(axis);
  }
  return rate;
}

Survey survey(const Fluid& fluid, const State& state, const EdgeField& u, Speed dt_speed) {
  FVFEEC_PROFILE("Survey");
  const Grid& grid = state.grid();
  auto of_flow = integrate(state, u);
  auto of_waves = find_extremes(fluid.law, state, u, dt_speed == Speed::automatic ? kShockFactor : 0);
  auto& [mass, mx, my, mz, bx, by, bz, mu_x, mu_y, mu_z, div_b, minus_rho, flow_x, flow_y, flow_z] = of_flow;
  auto& [energy, kinetic, magnetic, p_sum, minus_p, minus_internal, step_x, step_y, step_z, mhd_x, mhd_y,
         mhd_z, most_p, most_magnetic, most_sound2, magnetic_per_mass, most_jump, minus_fast, steepest,
         alfven_x, alfven_y, alfven_z] = of_waves;
  if (dt_speed == Speed::alfven || dt_speed == Speed::mhd) {
    const NodeVectorField signal = signal_speed(fluid.law, state, u, dt_speed);
    const auto speed = signal * thinness(grid);
    std::tie(step_x, step_y, step_z) =
        std::tuple_cat(reduce(grid, grid.box(), max_of(speed.x), max_of(speed.y), max_of(speed.z)));
  }
  const bool finite = combine_ranks(
      grid.comm(), {std::span(of_flow).first(kFlowSums), std::span(of_waves).first(kWaveSums),
                    std::span(of_flow).subspan(kFlowSums), std::span(of_waves).subspan(kWaveSums)});

  const GridSpec& spec = grid.spec();
  const double volume = spec.cell_volume();
  const double cells = spec.cell_count();
  Survey seen{.totals = {.mass = mass * volume,
                         .momentum = {mx * volume, my * volume, mz * volume},
                         .energy = energy * volume,
                         .kinetic = kinetic * volume,
                         .magnetic = magnetic * volume,
                         .mean_B = {bx / cells, by / cells, bz / cells},
                         .max_div_b = div_b,
                         .min_rho = -minus_rho,
                         .min_p = -minus_p},
              .step_speed = {step_x, step_y, step_z},
              .flow_speed = {flow_x, flow_y, flow_z},
              .mhd_speed = {mhd_x, mhd_y, mhd_z},
              .starting_speed = {mhd_x, mhd_y, mhd_z},
              .kinetic = {0.5 * mu_x * volume, 0.5 * mu_y * volume, 0.5 * mu_z * volume},
              .most_p = most_p,
              .most_B2 = 2 * most_magnetic,
              .most_sound2 = most_sound2,
              .most_alfven2 = 2 * magnetic_per_mass,
              .steepest_density = steepest,
              .least_fast = -minus_fast,
              .least_wave_rate = -minus_fast * crossing_rate(spec, {1, 1, 1}),
              .most_jump = most_jump,
              .physical = finite && minus_rho < 0 && minus_p < 0 && minus_internal < 0};
  if (!seen.physical) return seen;
  if (grid.is_mapped()) survey_mapped(fluid.law, state, u, seen);
  look_for_fronts(fluid, state, u, dt_speed, {std::sqrt(alfven_x), std::sqrt(alfven_y), std::sqrt(alfven_z)},
                  seen);
  return seen;
}

NodeVectorField signal_speed(const GasLaw& law, const State& state, const EdgeField& u, Speed kind) {
  const Grid& grid = state.grid();
  const auto magnetic = magnetic_energy(state.B);
  NodeVectorField speed(grid);
  compute(grid, grid.box(2), set(speed, flow_speed(u)));
  if (kind == Speed::alfven)
    compute(grid, grid.box(2), set(speed, split_speed(speed, 2 * magnetic / state.rho)));
  if (kind == Speed::mhd)
    compute(grid, grid.box(2), set(speed, speed + fast_speed(law, state.rho, state.p, magnetic)));
  return speed;
}

// Energy moves with the implicit velocity, and mass with the explicit one. Until a jump is smeared, the thin
// gas beside it therefore gains pressure ahead of mass, in proportion to dt^2. The step follows the waves
// that this gives it.
Real3 starting_speed(const GasLaw& law, const State& state, const EdgeField& u, const Survey& seen) {
  const Grid& grid = state.grid();
  NodeField modulus(grid);
  compute(grid, grid.box(2), set(modulus, law.modulus(state.rho, state.p) + 2 * magnetic_energy(state.B)));
  const auto borrowed = sqrt(most_nearby(modulus) / least_nearby(state.rho));
  if (!grid.is_mapped()) {
    const double most = largest<Grids::uniform>(grid, borrowed)[0];
    Real3 speed = seen.mhd_speed;
    for (double& component : speed) component = std::max(component, 0.5 * std::sqrt(component * most));
    return speed;
  }
  // A thin cell counts only as far as the state jumps across it.
  constexpr double kFullJump = 0.01;
  const auto fast = sqrt(modulus / state.rho);
  const auto speed = by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto step = [&](const auto& f)
                          FVFEEC_LAMBDA { return abs(half_cell<1>(f, a) - half_cell<0>(f, a)); };
    const auto jump = larger(step(modulus), a) / modulus + step(u[a]) / fast;
    const auto thin = thinness(grid)[a];
    return crossing_speed(u)[a] +
           max(fast, 0.5 * sqrt(fast * borrowed)) * min(thin, 1 + 1 / kFullJump * jump * thin);
  });
  return largest<Grids::mapped>(grid, speed.x, speed.y, speed.z);
}

NodeField pressure_from_energy(const GasLaw& law, const State& state, const EdgeField& u) {
  NodeField p(state.grid());
  compute(state.grid(), state.grid().box(),
          set(p, law.pressure(state.rho,
                              state.energy - kinetic_energy(state.rho, u) - magnetic_energy(state.B))));
  return p;
}

}  // namespace fvfeec
