#include "time/advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "derham/complex.hpp"
#include "diagnostics/hazards.hpp"
#include "diagnostics/open_side_watch.hpp"
#include "kernel/reduce.hpp"
#include "state/fronts.hpp"

namespace fvfeec {

void Advice::warn(Kind kind, double time, const std::string& text) {
  if (said_.insert(kind).second) warnings_.push_back(fmt::format("at t = {:.6g}, {}", time, text));
}

void Advice::note_shortened(double time, const std::string& failure) {
  warn(Kind::shortened, time,
       fmt::format("the step that -dt fixes is too long: {}. Such steps are taken again, shorter", failure));
}

void Advice::review_start(const State& state, const EdgeField& u, const Survey& seen, double time,
                          bool has_gravity) {
  if (has_gravity && (fluid_.conducts() || fluid_.heating) && hides_its_entropy(fluid_.law, state)) {
    warn(Kind::hidden_entropy, time,
         "the layer is closer to adiabatic than this grid can tell, so convection in it may be wrong by "
         "order one. Refine the grid");
  }
  if (has_jump_in_sound_speed(fluid_)) {
    warn(Kind::sound_jump, time,
         "-sound_speed more than doubles from one node to the next, where sound waves may grow without "
         "cause. Spread the jump over several cells");
  }
  if (seen.most_B2 > 0 && has_abrupt_stretching(state.grid())) {
    warn(Kind::abrupt_stretching, time,
         "the cells' widths change so abruptly that the field's tension there is wrong by more than a "
         "quarter. Use a smoother stretching, and one whose ends match along a periodic axis");
  }
  if (has_unresolved_disc(fluid_.law, state, u)) {
    warn(Kind::cold_disc, time,
         "the gas turns so fast that its scale height is less than a cell, so noise may grow in it over tens "
         "of turns. Refine the grid, or use -eos isothermal");
  }
  tearing_time_ = time + time_to_tear_sheet(fluid_, state, seen);
  if (scheme_.fixed_dt) {
    first_imbalance_ = pressure_imbalance(fluid_.law, state);
    return;
  }
  if (scheme_.dt_speed != Speed::automatic) return;
  const double waves = crossing_rate(state.grid().spec(), seen.mhd_speed);
  if (fluid_.drag.least() > waves) return;  // no wave crosses a cell
  if (has_weak_front(fluid_, state, u)) {
    warn(Kind::weak_front, time,
         "there is a sharp Alfven front that is too weak to limit the step, so it will be smeared and "
         "overshoot. If it matters, use -dt_speed alfven");
  }
  if (has_weak_shock(fluid_.law, state, u, seen)) {
    warn(Kind::weak_shock, time,
         "there is a jump whose shock is too weak to limit the step, so it will be smeared and overshoot. If "
         "it matters, use -dt_speed mhd");
  }
}

void Advice::review(const State& state, const EdgeField& u, const Survey& seen, const Clock& clock,
                    const StageReport& stages) {
  if (!said_.contains(Kind::strained_side) && strains_open_side(state, u, clock.dt)) {
    warn(Kind::strained_side, clock.time,
         "the flow carries a stiff current sheet or flux rope through an outflow side. The flow may then be "
         "wrong by order one. Move that side away");
  }
  if (scheme_.integrator == Integrator::theta) {
    if (said_.contains(Kind::theta)) return;
    const std::string fault = find_theta_fault(state, seen, clock.dt, stages.leftover);
    if (fault.empty()) return;
    return warn(
        Kind::theta, clock.time,
        fmt::format("-scheme theta may be wrong by order one at this step, since {}. Use -scheme imex, "
                    "or shorten the step with -dt_speed mhd",
                    fault));
  }
  if (!stages.settled) {
    const bool rounds = scheme_.method.outer_iterations != kAutomaticRounds;
    warn(Kind::leftover, clock.time,
         fmt::format(
             "a stage ended with a leftover of {:.2g}, so the answer may be wrong. The history has it for "
             "each step. {}",
             stages.leftover, rounds ? "Use -outer_iterations auto" : "Shorten or remove -dt"));
  }
  review_energy(seen, clock, stages);
  review_waves(state, seen, clock);
}

void Advice::review_energy(const Survey& seen, const Clock& clock, const StageReport& stages) {
  constexpr double kClearShock = 0.1;
  if (scheme_.method.energy == Energy::gas && seen.most_jump > kClearShock) {
    warn(Kind::shock, clock.time,
         "there is a shock, whose speed and heat are wrong under -energy gas. Use -energy total");
  }
  constexpr double kGoodPart = 0.25;
  if (scheme_.method.energy == Energy::total && clock.numerical_heat > std::log1p(kGoodPart)) {
    warn(Kind::heat, clock.time,
         fmt::format("numerical heating by the field's errors has passed {:.0f}% of the gas's own energy. "
                     "Use -energy gas, or a finer grid",
                     100 * kGoodPart));
  }
  if (stages.mended > 0 && seen.is_smooth_at_low_beta()) {
    warn(Kind::cooling, clock.time,
         "the field's errors cool the gas at low beta, where there is no shock, so its pressure is wrong "
         "there. Spread any jump over ten cells or more");
  }
}

void Advice::review_waves(const State& state, const Survey& seen, const Clock& clock) {
  const GridSpec& spec = state.grid().spec();
  const double fronts = crossing_rate(spec, seen.front_speed);
  const bool oblique =
      fronts > 1.2 * std::max({seen.front_speed[0] / spec.length(0), seen.front_speed[1] / spec.length(1),
                               seen.front_speed[2] / spec.length(2)});
  const bool carried = crossing_rate(spec, seen.flow_speed) > 0.5 * fronts &&
                       fronts > 0.5 * crossing_rate(spec, seen.flow_speed);
  const bool high_beta = seen.most_sound2 > 25 * seen.most_alfven2;
  if (oblique && carried && high_beta && seen.front_share > 0.5 && !scheme_.is_refined()) {
    warn(
        Kind::oblique_front, clock.time,
        "a fast flow carries an oblique Alfven front at high beta, which will overshoot by up to a tenth. If "
        "it matters, use -cfl 0.4");
  }
  if (clock.time > tearing_time_) {
    warn(Kind::oblique_sheet, clock.time,
         "the grid may tear the current sheet that the run began with, which lies at a slant to it and is "
         "barely resolved. Refine the grid");
  }
  constexpr double kNotableImbalance = 1e-3;  // the density then errs by about 1%
  const double before = std::exchange(first_imbalance_, 0);
  const bool is_long = clock.dt * crossing_rate(spec, seen.mhd_speed) > 4;
  if (before > kNotableImbalance && is_long && pressure_imbalance(fluid_.law, state) < 0.5 * before) {
    warn(Kind::imbalance, clock.time,
         "the pressures did not balance at the start, and so long a first step changes the density too much. "
         "Use -dt_max in place of -dt, so that the step starts short");
  }
}

std::string Advice::find_theta_fault(const State& state, const Survey& seen, double dt,
                                     double leftover) const {
  if (seen.most_jump > Survey::kWeakestShock) return {};  // the paper's long step is tested on shocks
  const Grid& grid = state.grid();
  const double width = grid.spec().smallest_spacing();
  const auto is_stiff = [&](double speed2) { return dt * std::sqrt(speed2) > 4 * width; };
  const bool field = is_stiff(seen.most_alfven2);
  const bool gas = is_stiff(seen.most_sound2);
  const double spread = dt * fluid_.resistivity.most();
  if (field && gas && leftover > 2e-3)
    return fmt::format("stiff gas and field push against each other (the leftover is {:.2g})", leftover);
  if (field && spread > width * width) return "resistivity is split off from a stiff field that it diffuses";
  if (!field && !(gas && spread > 0)) return {};

  const auto J2 = dot(curl(state.B), curl(state.B));
  const auto [per_density, per_pressure] = largest(grid, J2 / state.rho, J2 / state.p);
  const double turn = dt * std::sqrt(per_density);
  if (field && turn > 0.5)
    return fmt::format("a strong current drags on the field (dt J / sqrt(rho) is {:.2g})", turn);
  if (gas && spread * per_pressure > 1e-4) return "resistivity is split off from the slow gas that it heats";
  return {};
}

}  // namespace fvfeec
