#include "terms/waves/acoustic.hpp"

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/waves.hpp"
#include "sides/held_nodes.hpp"
#include "state/derived.hpp"
#include "terms/heat/stiff_heat.hpp"
#include "terms/waves/acoustic_operator.hpp"
#include "terms/waves/enthalpy.hpp"

namespace fvfeec {

Acoustic::Acoustic(const Grid& grid, const Constraints& constraints, double rtol, const SpdSolver::Log& log)
    : grid_(grid), constraints_(constraints), solver_(grid, "acoustic", 1, rtol, log) {}

void Acoustic::advance(const Stage& stage, StageSides& sides, const NodeField& p_guess, const EdgeField& wind,
                       bool last, EdgeField& u, State& out, const GasTerms& terms) {
  FVFEEC_PROFILE("Acoustic");
  const NodeField& rho = stage.start.rho;
  const double dt = stage.dt;
  const NodeField& inertia = terms.inertia != nullptr ? *terms.inertia : rho;
  const GasLaw& law = stage.fluid.law;
  Blend<NodeField> p_blend(stage.method.theta_p, stage.old.p);
  Blend<EdgeField> u_blend(stage.method.theta_p, stage.old_u);
  Coefficients coefficients{EdgeField(grid_), std::nullopt};

  for (int iteration = 0; iteration <= stage.method.picard_p; ++iteration) {
    const NodeField& p = iteration == 0 ? p_guess : out.p;
    const NodeField& p_theta = p_blend.of(p, 3);
    EdgeField weight(grid_);
    linearise(stage, inertia, p_theta, out.m, iteration == 0 ? wind : u, u, coefficients, weight);

    sides.linearise(p_theta, u_blend.of(u, 1));
    NodeField mass(grid_);
    const NodeField* energy = &out.energy;
    if (coefficients.diffusivity || !grid_.sides().empty()) {
      mass.copy_from(out.energy);  // until it is set below
      add_other_fluxes(stage, sides, coefficients, p_theta, u_blend.of(u, 1), {mass});
      energy = &mass;
    }
    double* residual = solver_.rhs();
    compute(grid_, grid_.box(), set(mass, law.energy_per_pressure(rho, p)),
            set(packed<NodeField>(grid_, residual),
                *energy - dt * div(coefficients.enthalpy * u_blend.of(u, 1)) - kinetic_energy(rho, u) -
                    magnetic_energy(out.B) - law.energy(rho, p)));
    const StiffHeat* heat = terms.exchange;
    if (heat != nullptr) {
      NodeField surplus(grid_);
      unpack(residual, surplus);
      heat->add_to_system(p, u, mass, weight, surplus);
      compute(grid_, grid_.box(), set(packed<NodeField>(grid_, residual), surplus));
    }
    sides.for_each_yield([&](const Index3& at, double yield) {
      if (!grid_.box().contains(at)) return;
      const double enthalpy = law.enthalpy(rho[at], std::max(p_theta[at], 0.0));
      const double factor = heat != nullptr ? heat->side_factor(at, enthalpy) : 1;
      mass[at] += stage.method.theta_p * enthalpy * yield * factor;
    });
    weigh_boundaries(mass, weight, residual);

    const double* change = solver_.solve(AcousticOperator(mass, weight));
    compute(grid_, grid_.box(), set(out.p, p + packed<NodeField>(grid_, change)));
    HeldGas{stage.given, stage.step_start}.restore_pressure(out.p);
    fill_ghosts(3, {out.p});
  }

  const NodeField& p_theta = p_blend.of(out.p, 1);
  if (last) return finish(stage, sides, coefficients, p_theta, u, out, terms);
  compute(grid_, grid_.box(), set(u, (out.m - dt * grad(p_theta)) / to_edges(inertia)));
  constraints_.pin_velocity(u);
  fill_ghosts(2, {{u, Beyond::flow}});
}

void Acoustic::linearise(const Stage& stage, const NodeField& inertia, const NodeField& p_theta,
                         const EdgeField& m, const EdgeField& wind, EdgeField& u, Coefficients& coefficients,
                         EdgeField& weight) const {
  FVFEEC_PROFILE("EnthalpyFlux");
  const Box edges = grid_.box(1, 0);
  const NodeField& rho = stage.start.rho;
  const double dt = stage.dt;
  const double implicit_dt = stage.method.theta_p * dt;
  const NodeField& carried = stage.predicted_p != nullptr ? *stage.predicted_p : p_theta;
  const auto enthalpy = upwind_enthalpy(stage, p_theta, carried, wind);
  const auto volume = 1 / to_edges(inertia);
  compute(grid_, edges, set(coefficients.enthalpy, fluxes(enthalpy)),
          set(weight, fluxes(implicit_dt * implicit_dt * enthalpy * volume)),
          set(u, (m - dt * grad(p_theta)) * volume));
  constraints_.pin_velocity(u);
  fill_beyond_boundaries(1, {u, Beyond::flow});
  continue_flux(u, coefficients.enthalpy);

  if (stage.method.c_h > 0) {
    EdgeField& diffusivity =
        coefficients.diffusivity ? *coefficients.diffusivity : coefficients.diffusivity.emplace(grid_);
    const auto speed =
        split_speed(abs(u), to_edges(stage.fluid.law.modulus(rho, max(p_theta, 0.0))) * volume);
    const auto value = by_axis(
        [&](auto a) FVFEEC_LAMBDA { return 0.5 * stage.method.c_h * across_cell(grid_, speed[a], a); });
    compute(grid_, edges, set(diffusivity, fluxes(value)));
    constraints_.clear(diffusivity);
    fill_beyond_boundaries(1, diffusivity);
    compute(grid_, edges, set(weight, fluxes(weight + implicit_dt * diffusivity)));
  }
}

void Acoustic::add_other_fluxes(const Stage& stage, const StageSides& sides, const Coefficients& coefficients,
                                const NodeField& p_theta, const EdgeField& u, const Heated& out) const {
  sides.add_energy(p_theta, u, out.energy, out.entered);
  if (!coefficients.diffusivity) return;
  compute(grid_, grid_.box(),
          set(out.energy, out.energy + stage.dt * div(*coefficients.diffusivity * grad(p_theta))));
}

void Acoustic::weigh_boundaries(NodeField& mass, EdgeField& weight, double* residual) const {
  constraints_.clear(weight);
  for (const Side& side : grid_.sides()) {
    // Scaling the rows of a side by the width of their cells makes the system symmetric.
    const double width = 0.5;
    for_each_index(grid_.box().plane(side.axis, side.node), [&](const Index3& at) {
      mass[at] *= width;
      residual[packed_index(grid_, at)] *= width;
    });
    for_each_index(grid_.box(1, 0).plane(side.axis, side.node), [&](const Index3& at) {
      weight[(side.axis + 1) % 3][at] *= width;
      weight[(side.axis + 2) % 3][at] *= width;
      weight[side.axis][moved(at, side.axis, side.end - 1)] = 0;
    });
  }
  for_each_held_node(grid_, [&](const Index3& at) { residual[packed_index(grid_, at)] = 0; });
}

void Acoustic::finish(const Stage& stage, const StageSides& sides, const Coefficients& coefficients,
                      const NodeField& p_theta, EdgeField& u, State& out, const GasTerms& terms) const {
  FVFEEC_PROFILE("PressureForce");
  // Updates in flux form conserve momentum and energy whatever the solver's tolerance.
  const double dt = stage.dt;
  compute(grid_, grid_.box(), set(out.m, out.m - dt * grad(p_theta)));
  if (terms.inertia != nullptr)
    compute(grid_, grid_.box(), set(out.m, out.m * to_edges(out.rho) / to_edges(*terms.inertia)));
  constraints_.pin_momentum(out.rho, out.m);
  find_ghosted_velocity(out, u);
  Blend<EdgeField> u_blend(stage.method.theta_p, stage.old_u);
  const EdgeField& u_theta = u_blend.of(u, 1);
  compute(grid_, grid_.box(), set(out.energy, out.energy - dt * div(coefficients.enthalpy * u_theta)));
  count_flux(grid_, coefficients.enthalpy * u_theta, dt, out.entered.energy);
  add_other_fluxes(stage, sides, coefficients, p_theta, u_theta, {out.energy, &out.entered.energy});
  if (terms.exchange != nullptr) terms.exchange->finish(u, out);
}

}  // namespace fvfeec
