#include "terms/waves/gas_response.hpp"

#include <algorithm>
#include <limits>

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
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

GasResponse::GasResponse(const Stage& stage, const LeavingSound& leaving)
    : stage_(stage),
      leaving_(leaving),
      cap_(cap_of(stage)),
      is_capped_(cap_ < stage.gas.gamma * stage.seen.most_p),
      stiffness_(stiffness_of(stage, stage.seen.most_alfven2) +
                 stiffness_of(stage, std::min(stage.seen.most_sound2, cap_ / stage.seen.totals.min_rho))),
      open_sides_(stage, cap_),
      share_(stage.start.grid()) {
  find_share(stage.old.p);
}

bool GasResponse::answers(const Side& side) const {
  return side.boundary.is_wall() || (!is_closed(side) && !evens_out(stage_, side.axis, side.end));
}

void GasResponse::find_share(const NodeField& p) {
  const Grid& grid = p.grid();
  if (is_capped_) {
    compute(grid, grid.box(1), set(share_, cap_ / max(stage_.gas.gamma * p, cap_ + 1e-300)));
  } else {
    share_.fill(1);
  }
  for (const Side& side : grid.sides()) {
    if (answers(side)) continue;
    for_each_index(grid.box(1).plane(side.axis, side.node), [&](const Index3& at) { share_[at] = 0; });
  }
}

void GasResponse::follow(const EdgeField& u, const EdgeField& m, const NodeField& energy, const FaceField& B,
                         int layers) {
  if (!responds()) return;
  FVFEEC_PROFILE("GasResponse");
  const Grid& grid = u.grid();
  modulus_.reset();
  const NodeField& guess = p();
  const double dt = stage_.dt;
  const double gamma = stage_.gas.gamma;
  EdgeField enthalpy(grid);
  compute(grid, grid.box(1, 0), set(enthalpy, fluxes(upwind_enthalpy(stage_, guess, guess, u))));
  level_inflow(u, enthalpy);
  // Linear in what the momentum equation still lacks, so that this does not count as heat.
  const auto motion = dot(u, m - dt * grad(guess) - 0.5 * to_edges(stage_.start.rho) * u);
  const auto whole = (gamma - 1) * (energy - dt * div(enthalpy * u) - motion - magnetic_energy(B));
  NodeField next(grid);
  // The energy's round-off is no force, so an exact equilibrium stays exact.
  const auto round_off = 4 * std::numeric_limits<double>::epsilon() * abs(energy);
  const auto change = whole - guess;
  compute(grid, grid.box(), set(next, guess + share_ * (change - min(max(change, -round_off), round_off))));
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    next[at] += (gamma - 1) * share_[at] * leaving_.gain_with(enthalpy, guess, u, m, side, at);
  });
  compute(grid, grid.box(0, 1), set(modulus_.emplace(grid), gamma * share_ * max(guess, 0.0)));
  fill_ghosts(layers, {next});
  p_ = std::move(next);
}

void GasResponse::answer(const EdgeField& before, const EdgeField& after) {
  if (!responds()) return;
  const Grid& grid = after.grid();
  const auto v = after - before;
  NodeField next(grid);
  compute(grid, grid.box(), set(next, p() - stage_.dt * (*modulus_ * div(v) + share_ * dot(grad(p()), v))));
  for_each_outflow_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    const Index3 inner = inner_layer(side, at);
    const double outflow = side.outward * (after[side.axis][inner] - before[side.axis][inner]);
    next[at] += (*modulus_)[at] * outflow / stage_.side_speeds[side.axis][side.end].sound;
  });
  modulus_.reset();
  open_sides_.add_pressure(before, after, next);
  fill_ghosts(3, {next});
  p_ = std::move(next);
}

void GasResponse::accept(const NodeField& solved, const EdgeField& forced, const EdgeField& u) {
  const Grid& grid = solved.grid();
  NodeField next(grid);
  compute(grid, grid.box(), set(next, solved + share_ * (p() - solved)));
  open_sides_.add_pressure(forced, u, next);
  fill_ghosts(3, {next});
  p_ = std::move(next);
}

}  // namespace fvfeec
