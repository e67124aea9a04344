#include "terms/waves/gas_response.hpp"

#include <algorithm>
#include <limits>

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"
#include "solvers/tension_survey.hpp"
#include "terms/heat/stiff_heat.hpp"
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

/// The same two for the viscosity, whose modulus is mu / dt.
constexpr double kOverViscosity = 100;
constexpr double kSlackViscosity = 3;

double stiffness_of(const Stage& stage, double speed_squared) {
  return stage.dt * stage.dt * largest_wave_number_squared(stage.start.grid()) * speed_squared;
}

double cap_of(const Stage& stage, const GasTerms& terms) {
  const Survey& seen = stage.seen;
  if (stiffness_of(stage, seen.most_sound2) <= kMildGas) return std::numeric_limits<double>::infinity();
  const double field = stiffness_of(stage, seen.most_alfven2);
  const double of_field = field < kSlackField ? 0 : kMostModulus * seen.most_B2 * std::min(field, 1.0);
  if (terms.viscosity == nullptr) return of_field;
  const double modulus = stage.fluid.viscosity.most() / stage.dt;
  const double viscous = stiffness_of(stage, modulus / seen.totals.min_rho);
  return of_field + (viscous < kSlackViscosity ? 0 : kOverViscosity * modulus);
}

/// The internal energy that goes with the velocity u. m is the momentum after the pressure has acted.
template <Vector Momentum>
FVFEEC_INLINE auto internal_energy(const Stage& stage, const EdgeField& u, const Momentum& m,
                                   const NodeField& energy, const EdgeField& enthalpy, const FaceField& B) {
  // Linear in what the momentum equation still lacks, so that this does not count as heat.
  const auto motion = dot(u, m - 0.5 * to_edges(stage.start.rho) * u);
  return energy - stage.dt * div(enthalpy * u) - motion - magnetic_energy(B);
}

}  // namespace

GasResponse::GasResponse(const Stage& stage, StageSides& sides, const GasTerms& terms)
    : stage_(stage),
      sides_(sides),
      terms_(terms),
      cap_(cap_of(stage, terms)),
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

EdgeField GasResponse::find_enthalpy(const EdgeField& u, NodeField& energy) {
  const Grid& grid = u.grid();
  EdgeField enthalpy(grid);
  compute(grid, grid.box(1, 0), set(enthalpy, fluxes(upwind_enthalpy(stage_, p(), p(), u))));
  continue_flux(u, enthalpy);
  sides_.linearise(p(), u);
  sides_.add_energy(p(), u, energy);
  return enthalpy;
}

NodeField GasResponse::surplus(const EdgeField& u, const EdgeField& m, const NodeField& energy,
                               const FaceField& B) {
  const Grid& grid = u.grid();
  const NodeField& rho = stage_.start.rho;
  NodeField result(grid);
  result.copy_from(energy);
  const EdgeField enthalpy = find_enthalpy(u, result);
  const auto kept = to_edges(rho) / to_edges(terms_.inertia != nullptr ? *terms_.inertia : rho);
  compute(grid, grid.box(),
          set(result, internal_energy(stage_, u, kept * (m - stage_.dt * grad(p())), result, enthalpy, B) -
                          stage_.fluid.law.energy(rho, p())));
  return result;
}

NodeField GasResponse::find_next(const EdgeField& u, const EdgeField& m, NodeField& energy,
                                 const FaceField& B) {
  FVFEEC_PROFILE("GasResponse");
  const Grid& grid = u.grid();
  modulus_.reset();
  const NodeField& guess = p();
  const GasLaw& law = stage_.fluid.law;
  const NodeField& rho = stage_.start.rho;
  const StiffHeat* heat = terms_.exchange;
  NodeField next(grid);
  // The energy's round-off is no force, so an exact equilibrium stays exact.
  const auto move_by = [&](const auto& change) {
    const auto round_off = 4 * std::numeric_limits<double>::epsilon() * abs(energy);
    compute(grid, grid.box(), set(next, guess + share_ * (change - min(max(change, -round_off), round_off))));
  };
  if (heat == nullptr && terms_.inertia == nullptr) {
    const EdgeField enthalpy = find_enthalpy(u, energy);
    move_by(law.pressure(rho, internal_energy(stage_, u, m - stage_.dt * grad(guess), energy, enthalpy, B)) -
            guess);
  } else {
    NodeField gain = surplus(u, m, energy, B);
    if (heat != nullptr) {
      heat->add_exchanged(guess, u, gain);
      compute(grid, grid.box(), set(gain, gain / heat->pressure_factor()));
    }
    move_by(law.pressure_per_energy(rho, guess) * gain);
  }
  HeldGas{stage_.given, stage_.step_start}.restore_pressure(next);
  return next;
}

void GasResponse::follow(const EdgeField& u, const EdgeField& m, NodeField& energy, const FaceField& B) {
  if (!responds()) return;
  NodeField next = find_next(u, m, energy, B);
  fill_ghosts(3, {next});
  p_ = std::move(next);
}

void GasResponse::linearise(const EdgeField& u, const EdgeField& m, NodeField& energy, const FaceField& B) {
  if (!responds()) return;
  NodeField next = find_next(u, m, energy, B);
  const Grid& grid = u.grid();
  const NodeField& guess = p();
  const GasLaw& law = stage_.fluid.law;
  const NodeField& rho = stage_.start.rho;
  const StiffHeat* heat = terms_.exchange;
  NodeField& modulus = modulus_.emplace(grid);
  if (heat == nullptr) {
    compute(grid, grid.box(1), set(modulus, share_ * law.modulus(rho, max(guess, 0.0))));
  } else {
    compute(grid, grid.box(1),
            set(modulus, share_ * law.pressure_per_energy(rho, guess) * law.enthalpy(rho, max(guess, 0.0)) *
                             heat->expansion_factor() / heat->pressure_factor()));
  }
  fill_ghosts(2, {next});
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

void GasResponse::accept(const NodeField& solved, const EdgeField& before, const EdgeField& after) {
  const Grid& grid = solved.grid();
  NodeField next(grid);
  compute(grid, grid.box(), set(next, solved + share_ * (p() - solved)));
  // The acoustic solve has pushed against inertia alone. This is Cahouet and Chabard's (1988) viscous part.
  if (terms_.viscosity != nullptr) {
    compute(grid, grid.box(),
            set(next, next + 4.0 / 3 * (1 - share_) * *terms_.viscosity * div(after - before)));
    for (const Side& side : grid.sides()) {
      if (!side.boundary.traits().impermeable)
        compute(grid, grid.box().plane(side.axis, side.node), set(next, solved + share_ * (p() - solved)));
    }
  }
  fill_ghosts(3, {next});
  p_ = std::move(next);
}

}  // namespace fvfeec
