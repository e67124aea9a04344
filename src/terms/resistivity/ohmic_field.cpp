#include "terms/resistivity/ohmic_field.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "sides/side_field.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec {

Diffusion::Diffusion(const Grid& grid, double resistivity, double dt, const BoundaryRows& rows,
                     CountedSolver& solver)
    : matrix_(grid, {resistivity}, dt, rows),
      rows_(rows),
      solver_(solver),
      spread_(dt * resistivity),
      stiffness_(spread_ * largest_wave_number_squared(grid)) {}

void Diffusion::apply(FaceField& change) const {
  constexpr double kError =
      1e-7;  // relative to the result, which may be smaller than the change by the stiffness
  const Grid& grid = change.grid();
  compute(grid, grid.box(), set(packed<FaceField>(grid, solver_.rhs()), change));
  rows_.finish_rhs(solver_.rhs());
  unpack(solver_.solve(matrix_, {.rtol = kError / (1 + stiffness_)}), change);
}

OhmicField::OhmicField(const Stage& stage, const BoundaryRows& rows, CountedSolver& solver,
                       CountedSolver& inner_solver, const FaceField& guess)
    : stage_(stage),
      rows_(rows),
      solver_(solver),
      eta_(stage.fluid.resistivity.constant()),
      diffusion_(guess.grid(), eta_, stage.dt, rows, inner_solver),
      layers_(guess.grid().spec().all_periodic() ? 1 : 2),
      E_(guess.grid()),
      B_(guess.grid()) {
  const Grid& grid = guess.grid();
  compute(grid, grid.box(layers_), set(E_, eta_ * curl(guess)), set(B_, guess));
  add_held_current(stage.given, stage.step_start, guess, eta_, layers_, E_);
  clear_conducting_sides(E_);
}

// A lagged field misses this part of a correction at the scale of the grid, and far less of a smooth one.
bool OhmicField::is_stiff() const { return diffusion_.stiffness() > 1; }

void OhmicField::solve(const EdgeField& ideal, const Demand& demand) {
  FVFEEC_PROFILE("Resistive");
  const Grid& grid = ideal.grid();
  compute(grid, grid.box(),
          set(packed<FaceField>(grid, solver_.rhs()), stage_.start.B - B_ - stage_.dt * curl(ideal + E_)));
  rows_.finish_rhs(solver_.rhs());
  const double* solution = solver_.solve_if_needed(diffusion_.matrix(), demand);
  if (solution == nullptr) return;

  FaceField change(grid);
  const auto solved = packed<FaceField>(grid, solution);
  compute(grid, grid.box(), set(change, solved), set(B_, B_ + solved));
  fill_ghosts_of_change(layers_ + 1, change);
  compute(grid, grid.box(layers_), set(E_, E_ + eta_ * curl(change)));
  clear_conducting_sides(E_);
}

void OhmicField::add_to(EdgeField& E) const { compute(E.grid(), E.grid().box(layers_), set(E, E + E_)); }

}  // namespace fvfeec
