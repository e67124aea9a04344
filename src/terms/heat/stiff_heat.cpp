#include "terms/heat/stiff_heat.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"
#include "sides/tally.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec {
namespace {

/// Of the expansion, in the solves. Rows of one size keep their norms fair, and what this overstates is too
/// small to matter.
constexpr double kLeastWeight = 0.02;

/// The share of the gas's answer that is an expansion, for waves midway between the box and the cells.
double first_yield(const GasLaw& law, const State& state, double dt) {
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  const double cells = *std::ranges::max_element(spec.cells);
  const double sound = -largest(grid, -law.sound_speed(state.rho, state.p))[0];
  const double stiffness = std::pow(dt * sound / spec.smallest_spacing(), 2) / cells;
  return (0.5 + stiffness) / (1 + stiffness);
}

}  // namespace

StiffHeat::StiffHeat(const Fluid& fluid, const State& state, const EdgeField& u, double dt,
                     CountedSolver* conduction)
    : fluid_(fluid),
      grid_(state.grid()),
      given_(grid_, true),
      expansion_(fluid, state, u, dt),
      yield_(first_yield(fluid.law, state, dt)),
      rho_(grid_),
      p_(grid_),
      surplus_(grid_),
      yielding_(grid_),
      capacity_(grid_),
      pressure_factor_(grid_),
      expansion_factor_(grid_),
      tilt_(grid_),
      exchanged_(grid_),
      repeated_(grid_) {
  if (conduction != nullptr) conduction_.emplace(fluid, state, given_, *conduction);
  if (fluid.exchanges_heat()) exchange_.emplace(fluid, given_, grid_);
  pressure_factor_.fill(1);
  expansion_factor_.fill(1);
  exchanged_.fill(0);
  repeated_.fill(0);
}

void StiffHeat::begin_stage(const Stage& stage, const StageSides& sides) {
  stage_ = &stage;
  sides_ = &sides;
  if (conduction_) conduction_->begin_stage(stage);
  if (exchange_) exchange_->begin_stage(stage);
}

void StiffHeat::follow(const State& state) {
  if (conduction_) conduction_->follow(state, stage_->time);
  if (exchange_) exchange_->follow(state, stage_->time);
}

NodeField StiffHeat::density(const NodeField& p, const EdgeField& u) const {
  NodeField rho(grid_);
  rho.copy_from(stage_->start.rho);
  expansion_.add_mass(u, stage_->dt, rho);
  if (sides_->are_open()) {
    Budget uncounted;
    const NodeField gain = sides_->find_mass(p, u, u, uncounted);
    compute(grid_, grid_.box(), set(rho, rho + gain));
  }
  for_each_held_node(grid_, [&](const Index3& at) { rho[at] = stage_->start.rho[at]; });
  return rho;
}

void StiffHeat::take_gas(const NodeField& p, const EdgeField& u) {
  rho_ = density(p, u);
  if (fluid_.heating || conduction_) {
    if (const double least = -largest(grid_, -rho_)[0]; !(least > 0))
      throw StepFailure(RetryCause::unphysical, "heat has expanded the gas until no density is left");
  }
  // A pressure that a round leaves too low, ahead of a shock, is a lack of energy.
  const GasLaw& law = fluid_.law;
  const auto positive = max(p, 1e-3 * stage_->step_start.p);
  compute(grid_, grid_.box(), set(p_, positive),
          set(surplus_, surplus_ + (law.energy(rho_, p) - law.energy(rho_, positive))));
}

void StiffHeat::predict(const NodeField& p, const EdgeField& u, const FaceField& B, NodeField surplus) {
  surplus_ = std::move(surplus);
  take_gas(p, u);
  solve(B);
  if (exchange_) find_tilt();
}

void StiffHeat::correct(const FaceField& B) { solve(B); }

void StiffHeat::linearise_exchange() {
  if (!exchange_) return;
  const GasLaw& law = fluid_.law;
  if (conduction_) {
    const NodeDiffusion& diffusion = conduction_->diffusion();
    NodeField surplus = diffusion.trial_gain();
    NodeField start(grid_);
    compute(grid_, grid_.box(), set(surplus, surplus + surplus_),
            set(start, diffusion.value() / law.temperature(rho_, p_) - 1));
    const NodeField conductance = diffusion.conductance().diagonal();
    exchange_->linearise({rho_, p_, yielding_, surplus, &start, &conductance});
  } else {
    exchange_->linearise({rho_, p_, yielding_, surplus_});
  }
  compute(grid_, grid_.box(), set(pressure_factor_, 1 - exchange_->per_p * law.pressure_per_energy(rho_, p_)),
          set(expansion_factor_, 1 + max(expansion_.weight(), kLeastWeight) * exchange_->per_rho * abs(rho_) /
                                         law.enthalpy(rho_, p_)));
  fill_ghosts(1, {pressure_factor_, expansion_factor_});
}

// A stiff heat answers div(rho u), which is div(enthalpy u / T), and a mild one leaves div(enthalpy u). So
// the acoustic system takes div(enthalpy tilt u) / tilt, with a power of 1 / T between the two. That is
// symmetric, and the rounds are left with how the stiffness varies.
void StiffHeat::find_tilt() {
  constexpr double kLeastPower = 0.02;
  const State& first = stage_->step_start;
  const auto T = fluid_.law.temperature(first.rho, first.p);
  const auto steepness = sum(to_nodes(abs(grad(T)))) / T;
  auto sums = reduce(grid_, grid_.box(), sum_of(steepness * max(1 - 1 / expansion_factor_, 0.0)),
                     sum_of(steepness), sum_of(T));
  grid_.comm().sum_and_max(sums, 3);
  if (!(sums[0] > kLeastPower * sums[1])) return tilt_.fill(1);
  compute(grid_, grid_.box(1), set(tilt_, sums[2] / grid_.spec().cell_count() / T));
  if (fluid_.law.is_isothermal()) return;
  for_each_index(grid_.box(1), [&](const Index3& at) { tilt_[at] = std::pow(tilt_[at], sums[0] / sums[1]); });
}

void StiffHeat::find_capacity() {
  const GasLaw& law = fluid_.law;
  const auto per_y =
      (1 - yielding_) * law.energy(rho_, p_) * pressure_factor_ + yielding_ * law.enthalpy(rho_, p_);
  compute(grid_, grid_.box(), set(capacity_, per_y / law.temperature(rho_, p_)));
  if (exchange_)
    compute(grid_, grid_.box(),
            set(capacity_, capacity_ + yielding_ * exchange_->per_rho * rho_ / law.temperature(rho_, p_)));
}

void StiffHeat::solve(const FaceField& B) {
  FVFEEC_PROFILE("StiffHeat");
  constexpr int kMostSolves = 30;
  constexpr double kSettled = 0.01;  // the relative change of T in a solve, with coefficients from before it
  compute(grid_, grid_.box(), set(yielding_, yield_ * expansion_.weight()));
  if (!conduction_) return linearise_exchange();
  NodeField target(grid_);
  for (int solves = 1;; ++solves) {
    conduction_->set_coefficients(stage_->dt, rho_, B);
    linearise_exchange();
    find_capacity();
    compute(grid_, grid_.box(), set(target, fluid_.law.temperature(rho_, p_) + surplus_ / capacity_));
    if (exchange_)
      compute(grid_, grid_.box(),
              set(target, target + (exchange_->offset + exchange_->per_p * p_ + exchange_->per_rho * rho_) /
                                       capacity_));
    const double change = conduction_->diffusion().solve(capacity_, target);
    if (change <= kSettled || (conduction_->is_linear() && !exchange_)) break;
    if (solves == kMostSolves) throw StepFailure(RetryCause::leftover, "the temperature did not settle");
  }
  conduction_->settle(capacity_, target);
}

// The capacity that would have foreseen the round's temperature best, as in Barzilai and Borwein's step.
void StiffHeat::fit_yielding(const NodeField& T) {
  if (!conduction_ || !expansion_.acts()) return;
  const GasLaw& law = fluid_.law;
  const auto before = law.temperature(rho_, p_);
  const auto rise = (T - before) / before;
  const auto per_yield =
      expansion_.weight() *
      (law.enthalpy(rho_, p_) * expansion_factor_ - law.energy(rho_, p_) * pressure_factor_) /
      (capacity_ * before);
  const auto missed = (conduction_->expected() - T) / before;
  auto sums = reduce(grid_, grid_.box(), sum_of(missed * per_yield * rise), sum_of(square(per_yield * rise)));
  grid_.comm().sum_and_max(sums, 2);
  if (sums[1] > 0) yield_ = std::clamp(yield_ + sums[0] / sums[1], 0.0, 1.0);
}

double StiffHeat::review(const NodeField& p, const EdgeField& u, bool may_end) {
  constexpr double kOfChange = 0.02;  // of the temperature's in the step, in the root mean square
  constexpr double kOfItself = 3e-3;  // at any node
  // The last bit of the pressure moves the density by its stiffness.
  const double stiffness =
      std::pow(stage_->dt, 2) * stage_->seen.most_sound2 * largest_wave_number_squared(grid_);
  const double round_off = std::numeric_limits<double>::epsilon() * (100 + stiffness) / kOfChange;
  const GasLaw& law = fluid_.law;
  double error = 0;
  compute(grid_, grid_.box(), set(surplus_, -exchanged_));
  if (conduction_) {
    NodeField T = density(p, u);
    compute(grid_, grid_.box(), set(T, law.temperature(T, p)));
    const NodeField& expected = conduction_->expected();
    for (const GivenNodes::Node& node : given_.own) {
      if (node.holds_gas) T[node.at] = expected[node.at];
    }
    fit_yielding(T);
    const State& first = stage_->step_start;
    const auto old = law.temperature(first.rho, first.p);
    const auto missed = (T - expected) / old;
    const auto carried = stage_->whole_dt * dot(abs(u), abs(grad(old)));
    auto found = reduce(grid_, grid_.box(), sum_of(square(missed)),
                        sum_of(square((abs(T - old) + carried) / old + round_off)),
                        max_of(abs(T - expected) / max(abs(expected), most_nearby(old))));
    grid_.comm().sum_and_max(found, 2);
    error = std::max(std::sqrt(found[0] / found[1]) / kOfChange, found[2] / kOfItself);
  }
  take_gas(p, u);
  if (exchange_ && may_end && error <= 1) {
    NodeField start(grid_);
    start.fill(0);
    const std::optional<NodeField> conductance =
        conduction_ ? std::optional(conduction_->diffusion().conductance().diagonal()) : std::nullopt;
    error =
        std::max(error, exchange_->distance({rho_, p_, yielding_, surplus_, conductance ? &start : nullptr,
                                             conductance ? &*conductance : nullptr},
                                            0.5 * kOfItself) /
                            kOfItself);
  }
  if (conduction_) compute(grid_, grid_.box(), set(surplus_, surplus_ - conduction_->heat()));
  return error;
}

void StiffHeat::add_conducted(NodeField& energy, Budget::Amounts* entered) const {
  if (!conduction_) return;
  compute(grid_, grid_.box(), set(energy, energy + conduction_->heat()));
  for (std::size_t n = 0; entered != nullptr && n < entered->size(); ++n)
    (*entered)[n] += conduction_->entered()[n];
}

void StiffHeat::add_exchanged(const NodeField& p, const EdgeField& u, NodeField& surplus) const {
  if (!exchange_) return;
  const NodeField rho = density(p, u);
  compute(grid_, grid_.box(),
          set(surplus, surplus + (exchange_->offset + exchange_->per_p * p + exchange_->per_rho * rho)));
}

void StiffHeat::add_to_system(const NodeField& p, const EdgeField& u, NodeField& mass, EdgeField& weight,
                              NodeField& residual) const {
  add_exchanged(p, u, residual);
  const auto row = tilt_ / expansion_factor_;
  compute(grid_, grid_.box(), set(mass, row * mass * pressure_factor_), set(residual, row * residual));
  compute(grid_, grid_.box(1, 0), set(weight, fluxes(weight * to_edges(tilt_))));
}

double StiffHeat::side_factor(const Index3& at, double enthalpy) const {
  if (!exchange_ || !(enthalpy > 0)) return 1;
  return std::max(1 + exchange_->per_rho[at] * rho_[at] / enthalpy, 0.5) * tilt_[at] / expansion_factor_[at];
}

void StiffHeat::finish(const EdgeField& u, State& out) {
  const NodeField& rho = stage_->start.rho;
  exchanged_.fill(0);
  add_exchanged(out.p, u, exchanged_);
  const auto surplus =
      out.energy - kinetic_energy(rho, u) - magnetic_energy(out.B) - fluid_.law.energy(rho, out.p);
  const auto kept = 1 / max(max(pressure_factor_, expansion_factor_), 1.0);
  const auto heat = kept * exchanged_ - (1 - kept) * surplus;
  compute(grid_, grid_.box(), set(exchanged_, heat), set(out.energy, out.energy + heat));
  out.entered.energy[Budget::kSources] += local_integral(exchanged_);
}

void StiffHeat::add_stage(double times, NodeField& energy) const {
  compute(grid_, grid_.box(), set(energy, energy + times * exchanged_));
  if (conduction_) compute(grid_, grid_.box(), set(energy, energy + times * conduction_->heat()));
}

void StiffHeat::repeat(double times) {
  add_stage(times, repeated_);
  if (conduction_) conduction_->diffusion().repeat(times);
  if (exchange_) exchange_->repeat(times, exchanged_);
}

void StiffHeat::add_total(NodeField& energy) const {
  compute(grid_, grid_.box(), set(energy, energy + repeated_));
  add_stage(1, energy);
}

}  // namespace fvfeec
