#include "terms/waves/gas_response.hpp"

#include <algorithm>
#include <limits>

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"
#include "solvers/tension_survey.hpp"
#include "terms/waves/enthalpy.hpp"

namespace fvfeec {
namespace {

/// The gas's modulus over the largest B^2 of a stiff field. A round leaves the inverse of this of an error in
/// a compression.
constexpr double kMostModulus = 300;
/// Below this stiffness the gas costs the velocity solve little, and is never capped.
constexpr double kMildGas = 2;
/// Below this stiffness the field hardly resists a compression, and the two solves may take turns.
constexpr double kSlackField = 0.05;

double stiffness_of(const Stage& stage, double speed_squared) {
  return stage.dt * stage.dt * largest_wave_number_squared(stage.start.grid()) * speed_squared;
}

double cap_of(const Stage& stage) {
  const Survey& seen = stage.seen;
  if (stiffness_of(stage, seen.most_sound2) <= kMildGas) return std::numeric_limits<double>::infinity();
  const double field = stiffness_of(stage, seen.most_alfven2);
  return field < kSlackField ? 0 : kMostModulus * seen.most_B2 * std::min(field, 1.0);
}

}  // namespace

GasResponse::GasResponse(const Stage& stage, StageSides& sides)
    : stage_(stage),
      sides_(sides),
      cap_(cap_of(stage)),
      is_capped_(cap_ < stage.fluid.law.modulus(stage.seen.totals.min_rho, stage.seen.most_p)),
      stiffness_(stiffness_of(stage, stage.seen.most_alfven2) +
                 stiffness_of(stage, std::min(stage.seen.most_sound2, cap_ / stage.seen.totals.min_rho))),
      share_(stage.start.grid()) {
  find_share(stage.old.p);
}

void GasResponse::find_share(const NodeField& p) {
  const Grid& grid = p.grid();
  if (is_capped_) {
    compute(grid, grid.box(1),
            set(share_, cap_ / max(stage_.fluid.law.modulus(stage_.start.rho, p), cap_ + 1e-300)));
  } else {
    share_.fill(1);
  }
  // The gas and the side give way one after the other.
  sides_.for_each_yield([&](const Index3& at, double yield) {
    share_[at] /=
        1 + share_[at] * stage_.fluid.law.modulus(stage_.start.rho[at], std::max(p[at], 0.0)) * yield;
  });
  for_each_node_of(&SideTraits::holds_gas, grid, grid.box(1),
                   [&](const Side& /*side*/, const Index3& at) { share_[at] = 0; });
}

void GasResponse::follow(const EdgeField& u, const EdgeField& m, NodeField& energy, const FaceField& B,
                         int layers) {
  if (!responds()) return;
  FVFEEC_PROFILE("GasResponse");
  const Grid& grid = u.grid();
  modulus_.reset();
  const NodeField& guess = p();
  const double dt = stage_.dt;
  const GasLaw& law = stage_.fluid.law;
  const NodeField& rho = stage_.start.rho;
  EdgeField enthalpy(grid);
  compute(grid, grid.box(1, 0), set(enthalpy, fluxes(upwind_enthalpy(stage_, guess, guess, u))));
  continue_flux(u, enthalpy);
  sides_.linearise(guess, u);
  sides_.add_energy(guess, u, energy);
  // Linear in what the momentum equation still lacks, so that this does not count as heat.
  const auto motion = dot(u, m - dt * grad(guess) - 0.5 * to_edges(rho) * u);
  const auto whole = law.pressure(rho, energy - dt * div(enthalpy * u) - motion - magnetic_energy(B));
  NodeField next(grid);
  // The energy's round-off is no force, so an exact equilibrium stays exact.
  const auto round_off = 4 * std::numeric_limits<double>::epsilon() * abs(energy);
  const auto change = whole - guess;
  compute(grid, grid.box(), set(next, guess + share_ * (change - min(max(change, -round_off), round_off))));
  HeldGas{stage_.given, stage_.step_start}.restore_pressure(next);
  compute(grid, grid.box(1), set(modulus_.emplace(grid), share_ * law.modulus(rho, max(guess, 0.0))));
  fill_ghosts(layers, {next});
  p_ = std::move(next);
}

void GasResponse::answer(const FieldProduct& product, const EdgeField& before, const EdgeField& after) {
  if (!responds()) return;
  const Grid& grid = after.grid();
  const auto v = after - before;
  NodeField next(grid);
  compute(grid, grid.box(), set(next, p() - stage_.dt * (*modulus_ * div(v) + share_ * dot(grad(p()), v))));
  if (sides_.are_open()) {
    EdgeField change(grid);
    compute(grid, grid.box(2), set(change, v));
    sides_.add_pressure(product, change, *modulus_, next);
  }
  modulus_.reset();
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
