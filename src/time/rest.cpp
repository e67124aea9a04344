#include "time/rest.hpp"

#include <cmath>

#include "kernel/reduce.hpp"
#include "sides/conducting.hpp"
#include "state/field_product.hpp"
#include "terms/heat/explicit_conduction.hpp"
#include "terms/stages/leftover.hpp"

namespace fvfeec {

bool is_at_rest(const Step& step, const State& state) {
  constexpr double kRoundOff = 1e-12;  // what many steps make of it
  const Grid& grid = state.grid();
  const double dt = step.dt;
  const double noise = kRoundOff * unbalanced_speed(grid.spec(), step.seen, dt);
  if (step.seen.mean_speed() > noise || step.given.depends_on_time()) return false;

  const Fluid& fluid = step.fluid;
  const bool driven =
      step.forcing.applied_field() != nullptr || fluid.heating || !fluid.diffusivities.empty();
  if (driven || !fluid.parallel_conductivity.is_zero() || fluid.sound_speed.source().depends_on_time)
    return false;
  if (step.forcing.stirs()) return false;
  const EdgeField J = find_closed_current(state.B);
  step.forcing.move_to(step.time + dt);
  const std::optional<EdgeField> pushed = step.forcing.accelerate(state, dt);
  EdgeField gain(grid);  // the velocity after the step
  FieldProduct(state.B, step.method.cross_product, 1).visit([&](const auto& B) {
    compute(grid, grid.box(),
            set(gain, ((pushed ? *pushed : state.m) + dt * (lorentz_force(J, B) - grad(state.p))) /
                          to_edges(state.rho)));
  });
  step.constraints.clear(gain);

  NodeField heat(grid);
  compute(grid, grid.box(), set(heat, dt * step.fluid.resistivity.most() * dot(J, J)));
  step.forcing.add_heat(dt, heat);
  add_conduction(step.fluid, step.given, state.rho, state.p, dt, dt, {heat});
  auto found = reduce(grid, grid.box(), over_cells(grid, square(gain)), max_of(abs(heat) / state.p));
  grid.comm().sum_and_max(found, 1);
  return std::sqrt(found[0] / grid.spec().cell_count()) <= noise && found[1] <= kRoundOff;
}

}  // namespace fvfeec
