#include "state/survey.hpp"
#include "terms/convection/field_upwinding.hpp"
#include "terms/convection/hancock.hpp"
#include "terms/convection/limiters.hpp"
#include "terms/convection/scalars.hpp"
#include "terms/diffusion/viscosity.hpp"
#include "terms/dissipation/shocks.hpp"
#include "time/integrators.hpp"

namespace fvfeec {
namespace {

EdgeField transport(const Step& step, const State& state, const EdgeField& u, const Carried& predicted,
                    const NodeField& predicted_p, Conserved& out) {
  const Method& method = step.method;
  if (method.flux == Flux::upwind) return transport_upwind(predicted, step.dt, state, out);
  const NodeVectorField speed = signal_speed(step.fluid.law, state, u, method.rusanov_speed);
  EdgeField mass_flux = transport_rusanov(predicted, speed, step.dt, state, out);
  if (method.rusanov_speed != Speed::flow) {
    add_rusanov_heat_flux(predicted, speed, predicted_p, step.fluid.law, step.dt, out);
  }
  return mass_flux;
}

}  // namespace

StageReport theta_step(const Step& step, const State& state, EdgeField& u, State& next) {
  const Grid& grid = state.grid();
  const Method& method = step.method;
  constexpr double kOfExpansion = 0.5;
  NodeField slope_weight(grid);
  find_slope_weight(step.fluid.law, state, u, step.most_slope, kOfExpansion, slope_weight);

  // The finite element polynomials have a kink at each point, so their predictor takes the centred slope.
  const bool feec = method.reconstruction == Reconstruction::feec;
  const Carried present{state.rho, u, slope_weight,
                        limiter_for(feec ? Reconstruction::unlimited : method.reconstruction)};
  const Prediction half(present, state.p, step.dt);
  const Carried predicted{half.rho, half.u, slope_weight, limiter_for(method.reconstruction)};

  Conserved start(grid, state.scalars.size());
  // Nothing else keeps a scalar within its first range, so its extrema get no room.
  Carried tracer = present;
  tracer.limiter.curvature = 0;
  transport_scalars(state, tracer, transport(step, state, u, predicted, half.p, start), step.dt, true, start);
  upwind_entering_field(u, state.B, step.dt, start);
  add_viscosity(step.fluid.viscosity, u, step.dt, start);
  step.forcing.add_explicit(
      {step.fluid.law, half.rho, half.u, half.p, step.time + 0.5 * step.dt, step.dt, state, state, 0},
      step.dt, start);
  step.prepare(state, half.u, 1, start);

  std::optional<EdgeField> old_u;
  if (method.theta_b != 1 || method.theta_p != 1) old_u.emplace(grid).copy_from(u);
  step.forcing.move_to(step.time + 0.5 * step.dt);
  const Stage stage{step.fluid,         method,       step.dt, step.dt,    state,   start,        state,
                    old_u ? *old_u : u, slope_weight, &half.p, step.given, step.dt, step.first_u, step.seen,
                    step.kind};
  return step.implicit.advance(stage, step.forcing, u, next);
}

}  // namespace fvfeec
