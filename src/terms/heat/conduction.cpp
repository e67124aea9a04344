#include "terms/heat/conduction.hpp"

#include <cmath>
#include <limits>

#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/held_nodes.hpp"
#include "sides/wall_heat.hpp"
#include "terms/heat/trial_fault.hpp"

namespace fvfeec {
namespace {

NodeField temperature_of(const GasLaw& law, const State& state) {
  NodeField T(state.grid());
  compute(T.grid(), T.grid().box(1), set(T, law.temperature(state.rho, state.p)));
  return T;
}

}  // namespace

Conduction::Conduction(const Fluid& fluid, const State& state, const GivenNodes& given, CountedSolver& solver)
    : fluid_(fluid),
      grid_(state.grid()),
      given_(given),
      diffusion_(temperature_of(fluid.law, state), given, solver),
      least_(-largest(grid_, -diffusion_.value())[0]),
      heat_(grid_),
      expected_(grid_) {}

void Conduction::begin_stage(const Stage& stage) {
  NodeField T(grid_);
  for_each_isothermal_node(
      grid_, 0, [&](const Side& side, const Index3& at) { T[at] = wall_temperature(stage.given, side, at); });
  NodeField p(grid_);
  HeldGas{stage.given, stage.step_start}.restore_pressure(p);
  for_each_held_node(grid_,
                     [&](const Index3& at) { T[at] = fluid_.law.temperature(stage.start.rho[at], p[at]); });
  diffusion_.impose(T);
  heat_.fill(0);
  entered_ = {};
  if (time_ == 0) follow(stage.step_start, stage.time);
}

void Conduction::follow(const State& state, double time) {
  time_ = time;
  if (const auto& bind = fluid_.conductivity.source().of_gas) across_ = bind(time, state);
  if (const auto& bind = fluid_.parallel_conductivity.source().of_gas) along_ = bind(time, state);
}

NodeField Conduction::conductivity(const Coefficient& coefficient, const Source::OfGas& of_gas,
                                   const NodeField& rho, const NodeField& T) const {
  NodeField k(grid_);
  if (!of_gas) {
    coefficient.visit([&](const auto& values) { compute(grid_, grid_.box(1), set(k, values)); });
    return k;
  }
  TrialFault fault(grid_, coefficient.source().label, time_);
  for_each_index(grid_.box(), [&](const Index3& at) {
    k[at] = of_gas(at, rho[at], fluid_.law.pressure_at(rho[at], T[at]));
    if (!(k[at] >= 0 && std::isfinite(k[at])))
      fault.note(at, std::isfinite(k[at]) ? "is negative" : "is not finite", T[at]);
  });
  fault.raise();
  fill_ghosts(1, {k});
  return k;
}

void Conduction::set_coefficients(double dt, const NodeField& rho, const FaceField& B) {
  FVFEEC_PROFILE("Conductivity");
  // Before its fluxes are cut, the solution may undershoot, and even be negative.
  NodeField T(grid_);
  compute(grid_, grid_.box(1), set(T, max(diffusion_.value(), 0.5 * least_)));
  for (const GivenNodes::Node& node : given_.own) T[node.at] = diffusion_.value()[node.at];
  fill_ghosts(1, {T});
  Conductance& conductance = diffusion_.conductance();
  if (!fluid_.conductivity.is_zero())
    conductance.set_isotropic(dt, conductivity(fluid_.conductivity, across_, rho, T), T);
  if (!fluid_.parallel_conductivity.is_zero())
    conductance.set_parallel(dt, conductivity(fluid_.parallel_conductivity, along_, rho, T), T, B);
}

void Conduction::settle(const NodeField& capacity, const NodeField& target) {
  heat_ = diffusion_.settle(capacity, target, {least_, std::numeric_limits<double>::infinity()});
  entered_ = {};
  for (const auto& [at, side, holds_gas] : given_.own) {
    const double needed = holds_gas ? 0 : capacity[at] * (diffusion_.value()[at] - target[at]);
    add_and_count(heat_, at, needed - heat_[at], side, &entered_);
  }
  compute(grid_, grid_.box(), set(expected_, target + heat_ / capacity));
}

}  // namespace fvfeec
