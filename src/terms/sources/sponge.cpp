#include "terms/sources/sponge.hpp"

#include <algorithm>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// The most that a step may damp by. Explicit terms are stable while that stays below 2 for all together, and
/// at the default Courant numbers upwinding or diffusion takes 1.3 of it in two stages, and 1.8 in one.
constexpr double kCeilingInTwoStages = 0.5;
constexpr double kCeilingInOneStage = 0.15;
/// The damping in a step, of which half goes by the state at its start.
constexpr double kHalfEarly = 0.25;

/// With this the default step damps by 0.16, and a decay errs by under 0.5% of its first value.
constexpr double kStepsPerDecay = 4;
/// A sponge that acts this many times while sound crosses the box is meant to act at once.
constexpr double kInstantPerCrossing = 100;
/// The square of a relative distance to the target that the step need not follow.
constexpr double kNegligible = 1e-8;
/// The square of a Mach number that round-off can make.
constexpr double kRoundOff = 1e-20;

/// Along an axis that varies, if there is one.
double shortest_side(const GridSpec& spec) {
  const int last = spec.dimension() - 1;
  double shortest = spec.extent(last);
  for (int axis = 0; axis < last; ++axis) {
    if (spec.active(axis)) shortest = std::min(shortest, spec.extent(axis));
  }
  return shortest;
}

}  // namespace

Sponge::Sponge(Source rate, const State& state, double time)
    : state_(state),
      rate_(std::move(rate), state, time),
      time_(time),
      rho_(state.grid()),
      u_(state.grid()),
      p_(state.grid()) {
  const State& first = state.first ? *state.first : state;
  const Grid& grid = state.grid();
  rho_.copy_from(first.rho);
  p_.copy_from(first.p);
  fill_ghosts(1, {rho_});
  compute(grid, grid.box(), set(u_, first.m / to_edges(rho_)));
  fill_ghosts(1, {{u_, Beyond::flow}});
  for (std::size_t n = 0; n < first.scalars.size(); ++n) scalars_.push_back(scalar_per_mass(first, n));
}

void Sponge::begin_step(double time) {
  time_ = time;
  rate_.update(state_, time);
}

double Sponge::decay_of(const NodeField& squares, double negligible, double instant) const {
  constexpr double kOfLargest = 0.01;
  const Grid& grid = state_.grid();
  const double most = largest(grid, squares)[0];
  if (most <= negligible) return 0;
  double all = 0;
  double decaying = 0;
  double fastest = 0;
  for_each_index(squares.owned(), [&](const Index3& at) {
    const double rate = rate_.at(at);
    all += squares[at];
    if (rate == 0 || rate > instant) return;
    decaying += squares[at];
    if (squares[at] >= kOfLargest * most) fastest = std::max(fastest, rate);
  });
  std::array found{all, decaying, fastest};
  grid.comm().sum_and_max(found, 2);
  // While half of a disturbance is outside the sponge, its way there sets the pace and not its decay.
  return found[2] * std::clamp(4 * found[1] / found[0] - 2, 0.0, 1.0);
}

double Sponge::fastest_decay(double instant) const {
  const Grid& grid = state_.grid();
  NodeField squares(grid);
  const auto decay = [&](const auto& squared_distance, double negligible) {
    compute(grid, grid.box(), set(squares, squared_distance));
    return decay_of(squares, negligible, instant);
  };
  EdgeField u = edge_velocity(state_);
  fill_ghosts(1, {{u, Beyond::flow}});
  const auto [flow, thermal] = largest(grid, dot(u_, u_), p_ / rho_);
  double fastest = decay(dot(u - u_, u - u_), kNegligible * flow + kRoundOff * thermal);
  fastest = std::max(fastest, decay(square((state_.rho - rho_) / rho_), kNegligible));
  fastest = std::max(fastest, decay(square((state_.p - p_) / p_), kNegligible));
  for (std::size_t n = 0; n < scalars_.size(); ++n) {
    const double negligible = kNegligible * largest(grid, square(scalars_[n]))[0];
    fastest = std::max(fastest, decay(square(state_.scalars[n] / state_.rho - scalars_[n]), negligible));
  }
  return fastest;
}

void Sponge::add_rates(const GasLaw& law, SourceRates& rates) const {
  FVFEEC_PROFILE("Sources");
  const Grid& grid = state_.grid();
  const double sound = largest(grid, law.sound_speed(rho_, p_))[0];
  const double instant = kInstantPerCrossing * sound / shortest_side(grid.spec());
  step_rate_ = 0;
  if (rate_.least() > instant) return;
  // At the start nothing has left the target yet, but whatever does will decay at the least rate or faster.
  step_rate_ = kStepsPerDecay * std::max(time_ == 0 ? rate_.least() : 0, fastest_decay(instant));
  rates.other += step_rate_;
}

NodeField Sponge::pull(const Flow& flow, double dt) const {
  constexpr double kSaturated = 1e3;  // keeps the powers finite
  const Grid& grid = state_.grid();
  const bool one_stage = flow.reach == 0 && dt == flow.step;
  // As far as the sponge has shortened the step, the other terms take less.
  const double ceiling = one_stage
                             ? std::min(kCeilingInOneStage + flow.step * step_rate_, kCeilingInTwoStages)
                             : kCeilingInTwoStages;
  NodeField part(grid);
  rate_.visit([&](const auto& rate) {
    const auto ratio = min(kSaturated, flow.step / ceiling * lift(rate));
    compute(
        grid, grid.box(1),
        set(part, dt / flow.step * ceiling * ratio / sqrt(sqrt(sqrt(1 + square(square(square(ratio))))))));
  });
  return part;
}

void Sponge::add_explicit(const Flow& flow, double dt, Conserved& out) {
  FVFEEC_PROFILE("Sources");
  const Grid& grid = out.grid();
  rate_.update(state_, flow.time);
  const NodeField part = pull(flow, dt);
  NodeField rho_gain(grid);
  EdgeField u_gain(grid);
  NodeField heat(grid);
  compute(grid, grid.box(1), set(rho_gain, part * (rho_ - flow.rho)));
  compute(grid, grid.box(1, 0), set(u_gain, to_edges(part) * (u_ - flow.u)));
  compute(grid, grid.box(),
          set(heat, part * (flow.law.energy(rho_, p_) - flow.law.energy(flow.rho, flow.p))));

  // A strong pull from the middle of the step would come late for short sound waves, and let them grow. So as
  // much of it as `early` goes by the state at the start.
  const bool midway = flow.reach != 0;
  const auto strength = square(square(part / kHalfEarly));
  const auto early = part * strength / (1 + strength);
  if (midway) {
    EdgeField u(grid);
    find_ghosted_velocity(state_, u);
    compute(grid, grid.box(1), set(rho_gain, rho_gain + early * (flow.rho - state_.rho)));
    compute(grid, grid.box(1, 0), set(u_gain, u_gain + to_edges(early) * (flow.u - u)));
    compute(grid, grid.box(),
            set(heat,
                heat + early * (flow.law.energy(flow.rho, flow.p) - flow.law.energy(state_.rho, state_.p))));
  }

  // From the start of a step, the products of the gains count too, or a supersonic flow would lose more
  // kinetic energy than it has. From its middle they would cost an order.
  const double ahead = midway ? 0 : 1;
  const auto u_later = flow.u + ahead * u_gain;
  const auto push = to_edges(flow.rho) * u_gain;
  const auto kinetic_gain = 0.5 * (dot(push, flow.u + u_later) + dot(to_edges(rho_gain), square(u_later)));
  compute(grid, grid.box(), set(out.rho, out.rho + rho_gain),
          set(out.m, out.m + (push + to_edges(rho_gain) * u_later)),
          set(out.energy, out.energy + (heat + kinetic_gain)));
  for (std::size_t n = 0; n < scalars_.size(); ++n) {
    const auto before = flow.before.scalars[n] / flow.before.rho;
    const auto change = flow.reach * (flow.later.scalars[n] / flow.later.rho - before);
    const auto value = before + change;
    const auto gain = part * (scalars_[n] - value) + early * change;
    compute(grid, grid.box(),
            set(out.scalars[n], out.scalars[n] + (flow.rho * gain + rho_gain * (value + ahead * gain))));
  }
}

}  // namespace fvfeec
