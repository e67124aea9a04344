#include "terms/stages/split_stage.hpp"

#include "terms/heat/explicit_conduction.hpp"
#include "terms/stages/leftover.hpp"
#include "terms/waves/alfvenic.hpp"

namespace fvfeec {

StageReport solve_in_turn(const Stage& stage, LinearSystems& systems, const Forcing& forcing,
                          StageSides& sides, const EdgeField& pushed, EdgeField& u, State& out) {
  // Picard iterations are asked for to converge further, so only plain rounds may stop early.
  const Method& method = stage.method;
  systems.velocity.begin_stage(method.picard_b == 0 && method.picard_b_tol == 0);
  systems.acoustic.solver().begin_stage(method.picard_p == 0);
  Alfvenic alfvenic(systems.constraints, systems.edge_rows, systems.velocity, sides);
  Blend<NodeField> p_blend(method.theta_p, stage.old.p);
  const int repeats = method.outer_iterations == kAutomaticRounds ? 1 : method.outer_iterations;
  for (int round = 0;; ++round) {
    const State& guess = round == 0 ? stage.old : out;
    alfvenic.advance(stage, pushed, p_blend.of(guess.p, 1), guess.B, u, out);
    forcing.add_heat(stage.dt, out.energy);
    // Slow flow answers heat by expanding, which shows in the density a stage later. Conduction is stable
    // only if it sees that density. A second round would unsettle the theta method's single long stage.
    add_conduction(stage.fluid, stage.given, stage.start.rho,
                   stage.predicted_p != nullptr ? stage.old.p : guess.p, stage.whole_dt, stage.dt,
                   {out.energy, &out.entered.energy});
    if (round < repeats) {
      systems.acoustic.advance(stage, sides, guess.p, u, false, u, out);
      continue;
    }
    EdgeField solved(u.grid());
    solved.copy_from(u);
    systems.acoustic.advance(stage, sides, guess.p, solved, true, u, out);
    return {.leftover = measure_leftover(stage, solved, u).value};
  }
}

}  // namespace fvfeec
