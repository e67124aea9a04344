#include "terms/gas_response.hpp"

#include <algorithm>

#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "solvers/tension_survey.hpp"
#include "terms/enthalpy.hpp"

namespace fvfeec {
namespace {

/// The gas's modulus over the largest B^2 of a stiff field. A round leaves the inverse of this of an error in a
/// compression.
constexpr double kMostModulus = 300;
/// Below this stiffness the gas costs the velocity solve little, and is never capped.
constexpr double kMildGas = 2;

}  // namespace

GasResponse::GasResponse(const Stage& stage) : stage_(stage), share_(stage.start.grid()) {
  const Survey& seen = stage.seen;
  const double per_speed2 = stage.dt * stage.dt * largest_wave_number_squared(share_.grid());
  const double gas_stiffness = per_speed2 * seen.most_sound2;
  const double most_modulus = stage.gas.gamma * seen.most_p;
  field_stiffness_ = per_speed2 * seen.most_alfven2;
  cap_ = kMostModulus * seen.most_B2 * std::min(field_stiffness_, 1.0);
  is_capped_ = gas_stiffness > kMildGas && cap_ < most_modulus;
  stiffness_ = field_stiffness_ + gas_stiffness * (is_capped_ ? cap_ / most_modulus : 1);
  if (!is_capped_ || cap_ > 0) modulus_.emplace(share_.grid());
  find_share(stage.old.p);
}

void GasResponse::find_share(const NodeField& p) {
  const Grid& grid = p.grid();
  if (is_capped_) {
    compute(grid, grid.box(1), set(share_, min(cap_ / (stage_.gas.gamma * p), 1.0)));
  } else {
    share_.fill(1);
  }
  for (const Side& side : grid.sides()) {
    if (side.boundary.is_wall()) continue;
    for_each_index(grid.box(1).plane(side.axis, side.node), [&](const Index3& at) { share_[at] = 0; });
  }
}

void GasResponse::follow(const EdgeField& u, const EdgeField& m, const NodeField& energy, const FaceField& B,
                         int layers) {
  if (!modulus_) return;
  FVFEEC_PROFILE("GasResponse");
  const Grid& grid = u.grid();
  const NodeField& guess = p();
  const double dt = stage_.dt;
  const double gamma = stage_.gas.gamma;
  EdgeField flux(grid);
  compute(grid, grid.box(1, 0), set(flux, fluxes(upwind_enthalpy(stage_, guess, guess, u) * u)));
  // Linear in what the momentum equation still lacks, so that this does not count as heat.
  const auto motion = dot(u, m - dt * grad(guess) - 0.5 * to_edges(stage_.start.rho) * u);
  const auto whole = (gamma - 1) * (energy - dt * div(flux) - motion - magnetic_energy(B));
  NodeField next(grid);
  compute(grid, grid.box(), set(next, guess + share_ * (whole - guess)));
  // The fluxes beyond an open side are not known, and a share of zero would not stop a NaN.
  for (const Side& side : grid.sides()) {
    if (side.boundary.is_wall()) continue;
    for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) { next[at] = guess[at]; });
  }
  compute(grid, grid.box(0, 1), set(*modulus_, gamma * share_ * max(guess, 0.0)));
  fill_ghosts(layers, {next});
  p_ = std::move(next);
}

void GasResponse::answer(const EdgeField& before, const EdgeField& after) {
  if (!modulus_) return;
  const Grid& grid = after.grid();
  const auto v = after - before;
  NodeField next(grid);
  compute(grid, grid.box(), set(next, p() - stage_.dt * (*modulus_ * div(v) + share_ * dot(grad(p()), v))));
  fill_ghosts(3, {next});
  p_ = std::move(next);
}

void GasResponse::accept(const NodeField& solved) {
  const Grid& grid = solved.grid();
  NodeField next(grid);
  compute(grid, grid.box(), set(next, solved + share_ * (p() - solved)));
  fill_ghosts(3, {next});
  p_ = std::move(next);
}

}  // namespace fvfeec
