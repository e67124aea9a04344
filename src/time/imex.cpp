#include <fmt/format.h>

#include <cmath>

#include "derham/complex.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"
#include "terms/diffusion.hpp"
#include "terms/field_upwinding.hpp"
#include "terms/limiters.hpp"
#include "terms/scalars.hpp"
#include "terms/shocks.hpp"
#include "time/integrators.hpp"

namespace fvfeec {
namespace {

/// The stages of one step: each adds the explicit terms, and then the implicit ones with theta = 1.
class Stages {
 public:
  Stages(const Step& step, const State& state, EdgeField& u)
      : start(state.grid(), state.scalars.size()),
        step_(step),
        state_(state),
        u_(u),
        slope_weight_(state.grid()),
        side_speeds_(outflow_speeds(step.gas.gamma, state)) {}

  /// start = base + part * dt * (the explicit terms at `from`).
  void add_explicit(const State& from, double part, const Conserved& base) {
    const double dt = part * step_.dt;
    find_slope_weight(step_.gas, from, u_, step_.most_slope, &from == &state_ ? nullptr : &slope_weight_,
                      slope_weight_);
    const Carried carried{from.rho, u_, slope_weight_, limiter_for(step_.method.reconstruction)};
    transport_scalars(from, carried, transport_upwind(carried, dt, base, start), dt, false, base, start);
    upwind_field(carried, from.B, dt, base.B, step_.method, start);
    add_shock_viscosity(step_.gas, from, u_, step_.dt, dt, start);
    add_viscosity(step_.gas.viscosity, u_, dt, start);
    step_.implicit.prepare(state_, start);
    add_magnetic_gain(1, start);
  }

  /// Under Energy::gas, the integrator must not weigh the magnetic energy. It sees that of the step's start
  /// in every stage, so this adds `sign` times what a stage's own differs by.
  void add_magnetic_gain(double sign, Conserved& stage) const {
    if (step_.method.energy == Energy::total) return;
    const Grid& grid = stage.grid();
    compute(grid, grid.box(),
            set(stage.energy, stage.energy + 0.5 * sign * dot(stage.B + state_.B, stage.B - state_.B)));
  }

  /// out = start + part * dt * (the implicit terms at `out`), which lies `reached` of the way through the
  /// step.
  StageReport add_implicit(const State& guess, double part, double reached, State& out) {
    step_.forcing.move_to(step_.time + reached * step_.dt);
    const Stage stage{step_.gas, step_.method,  part * step_.dt, step_.dt,     state_,     start,     guess,
                      u_,        slope_weight_, nullptr,         side_speeds_, step_.seen, step_.kind};
    const StageReport report = step_.implicit.advance(stage, step_.forcing, u_, out);
    if (!report.settled && report.leftover > step_.most_leftover) {
      throw StepFailure(RetryCause::leftover, fmt::format("the leftover stayed at {:.2g}", report.leftover));
    }
    return report;
  }

  Conserved start;

 private:
  const Step& step_;
  const State& state_;
  EdgeField& u_;
  NodeField slope_weight_;
  SideSpeeds side_speeds_;
};

void weigh_stage(const Conserved& first, double to_middle, double to_last, const Conserved& last,
                 Conserved& middle) {
  FVFEEC_PROFILE("StageSum");
  const auto weigh = [&](const Array& a, Array& b, const Array& c) {
    weigh_increments(a, to_middle, to_last, c, b);
  };
  weigh(first.rho, middle.rho, last.rho);
  weigh(first.energy, middle.energy, last.energy);
  for (int axis = 0; axis < 3; ++axis) {
    weigh(first.m[axis], middle.m[axis], last.m[axis]);
    weigh(first.B[axis], middle.B[axis], last.B[axis]);
  }
  for (std::size_t n = 0; n < first.scalars.size(); ++n)
    weigh(first.scalars[n], middle.scalars[n], last.scalars[n]);
}

}  // namespace

StageReport imex_step(const Step& step, const State& state, EdgeField& u, State& next) {
  const double g = 1 - std::sqrt(0.5);
  const double d = 1 - 0.5 / g;
  Stages stages(step, state, u);
  stages.add_explicit(state, g, state);
  const StageReport first = stages.add_implicit(state, g, g, next);
  stages.add_magnetic_gain(-1, stages.start);
  stages.add_magnetic_gain(-1, next);

  // The second stage takes the first one's explicit increment d/g times and its implicit one (1 - g)/g times.
  weigh_stage(state, d / g, (1 - g) / g, next, stages.start);
  stages.add_explicit(next, 1 - d, stages.start);
  const StageReport second = stages.add_implicit(next, g, 1, next);
  return {.leftover = std::max(first.leftover, second.leftover),
          .settled = first.settled && second.settled,
          .field_gain = (1 - g) / g * first.field_gain + second.field_gain};
}

StageReport euler_step(const Step& step, const State& state, EdgeField& u, State& next) {
  Stages stages(step, state, u);
  stages.add_explicit(state, 1, state);
  return stages.add_implicit(state, 1, 1, next);
}

}  // namespace fvfeec
