#include "terms/resistivity/ohmic_field.hpp"

#include <cmath>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "sides/side_field.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec {

namespace {

std::optional<EdgeField> on_edges(const Coefficient& resistivity) {
  const NodeField* values = resistivity.field();
  if (values == nullptr) return std::nullopt;
  EdgeField eta(values->grid());
  compute(eta.grid(), eta.grid().box(2), set(eta, to_edges(*values)));
  return eta;
}

}  // namespace

Diffusion::Diffusion(const Grid& grid, const Coefficient& resistivity, double dt, const BoundaryRows& rows,
                     CountedSolver& solver)
    : varying_(on_edges(resistivity)),
      uniform_(resistivity.least()),
      matrix_(grid, {uniform_, varying_ ? &*varying_ : nullptr}, dt, rows),
      rows_(rows),
      solver_(solver),
      spread_(dt * uniform_),
      stiffness_(dt * resistivity.most() * largest_wave_number_squared(grid)) {
  if (!varying_) return;
  const double smallest_scale = 1 / (largest_wave_number_squared(grid) + 1e-300);
  spread_ =
      std::sqrt((smallest_scale + spread_) * (smallest_scale + dt * resistivity.most())) - smallest_scale;
}

void Diffusion::resist(int layers, EdgeField& J) const {
  const Grid& grid = J.grid();
  if (varying_) return compute(grid, grid.box(layers), set(J, *varying_ * J));
  compute(grid, grid.box(layers), set(J, uniform_ * J));
}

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
      diffusion_(guess.grid(), stage.fluid.resistivity, stage.dt, rows, inner_solver),
      layers_(guess.grid().spec().all_periodic() ? 1 : 2),
      E_(guess.grid()),
      B_(guess.grid()) {
  const Grid& grid = guess.grid();
  compute(grid, grid.box(layers_), set(E_, curl(guess)), set(B_, guess));
  add_held_current(stage.given, stage.step_start, guess, 1, layers_, E_);
  diffusion_.resist(layers_, E_);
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
  stage_.fluid.resistivity.visit([&](const auto& eta) {
    compute(grid, grid.box(layers_),
            set(E_, E_ + by_axis([&](auto a) FVFEEC_LAMBDA { return mean(eta, a); }) * curl(change)));
  });
  clear_conducting_sides(E_);
}

void OhmicField::add_to(EdgeField& E) const { compute(E.grid(), E.grid().box(layers_), set(E, E + E_)); }

void OhmicField::add_heat(NodeField& energy) const {
  stage_.fluid.resistivity.visit([&](const auto& eta) {
    const auto J = by_axis([&](auto a) FVFEEC_LAMBDA { return 1 / (mean(eta, a) + 1e-300) * E_[a]; });
    compute(energy.grid(), energy.grid().box(), set(energy, energy + stage_.dt * dot(E_, J)));
  });
}

}  // namespace fvfeec
