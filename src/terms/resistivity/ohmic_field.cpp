#include "terms/resistivity/ohmic_field.hpp"

#include <cmath>
#include <numbers>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "sides/side_field.hpp"
#include "solvers/chebyshev.hpp"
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
      dt_(dt),
      spread_(dt * uniform_),
      stiffness_(dt * resistivity.most() * largest_wave_number_squared(grid)) {
  if (!varying_) return;
  // The one that keeps as much of the shortest waves, on the whole.
  const double k2 = largest_wave_number_squared(grid);
  const double kept = grid.comm().sum(reduce(grid, grid.box(),
                                             over_cells(grid, 1 / (1 + dt * k2 * *resistivity.field())))[0]) /
                      grid.spec().cell_count();
  if (k2 > 0) spread_ = (1 / kept - 1) / k2;
  // Conjugate gradients are preconditioned for one resistivity, and must go much further.
  constexpr double kCostOfSolve = 30;
  const double degree = 2.5 * std::sqrt(1 + stiffness_);
  if (degree < kCostOfSolve * std::sqrt((1 + stiffness_) / (1 + dt * k2 * uniform_)))
    degree_ = static_cast<int>(std::ceil(degree));
}

void Diffusion::resist(int layers, EdgeField& J) const {
  const Grid& grid = J.grid();
  if (varying_) return compute(grid, grid.box(layers), set(J, *varying_ * J));
  compute(grid, grid.box(layers), set(J, uniform_ * J));
}

// Chebyshev's iteration is linear and symmetric at any degree. It errs by 2%, and by nothing where the gas is
// ideal, since the interval puts its first root at 1.
void Diffusion::apply_polynomial(FaceField& change) const {
  const Grid& grid = change.grid();
  const double most = 1 + stiffness_;
  const double first_root = std::pow(std::sin(std::numbers::pi / (4 * degree_)), 2);
  const double least = (1 - most * first_root) / (1 - first_root);
  const double centre = 0.5 * (most + least);
  const double radius = 0.5 * (most - least);
  FaceField residual(grid);
  FaceField step(grid);
  EdgeField E(grid);
  for_each_frozen_face(grid, [&](int axis, const Index3& at) { change[axis][at] = 0; });
  compute(grid, grid.box(), set(residual, change), set(step, 1 / centre * change),
          set(change, 1 / centre * change));
  Chebyshev chebyshev(centre, radius);
  for (int n = 1; n < degree_; ++n) {
    fill_ghosts_of_change(1, step);
    compute(grid, grid.box(1), set(E, dt_ * *varying_ * curl(step)));
    clear_conducting_sides(E);
    const Chebyshev::Weights by = chebyshev.next();
    const auto left = residual - step - curl(E);
    const auto stride = by.of_change * step + by.of_residual * left;
    compute(grid, grid.box(), set(residual, left), set(step, stride), set(change, change + stride));
  }
}

void Diffusion::apply(FaceField& change) const {
  if (degree_ > 0) return apply_polynomial(change);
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
