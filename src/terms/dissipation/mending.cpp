#include "terms/dissipation/mending.hpp"

#include <cmath>
#include <limits>

#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/energy.hpp"
#include "sides/held_nodes.hpp"
#include "terms/dissipation/local_diffusion.hpp"
#include "terms/heat/explicit_conduction.hpp"
#include "terms/heat/stiff_heat.hpp"

namespace fvfeec {
namespace {

/// A node may fall below its neighbours' least pressure by this part of it.
constexpr double kSlack = 0.1;
/// A node that lacks more than this part of its bound takes it even from neighbours that must pass the debt
/// on.
constexpr double kUrgent = 0.75;
/// How much heat counts that lies one node further away.
constexpr double kNextNode = 0.1;
constexpr int kMostSweeps = 30;

/// 1 where `f` is positive, and 0 elsewhere.
template <Scalar F>
FVFEEC_INLINE auto is_positive(const F& f) {
  return pointwise([](Pack value) FVFEEC_LAMBDA { return value > 0 ? splat(1) : Pack{}; }, f);
}

template <Scalar F>
FVFEEC_INLINE double count(const Grid& grid, const F& marks) {
  return grid.comm().sum(reduce(grid, grid.box(), sum_of(marks))[0]);
}

/// Energies are internal ones, per volume.
class Mending {
 public:
  Mending(const Fluid& fluid, const SideValues& given, const State& before, double dt, State& state,
          EdgeField& u)
      : grid_(state.grid()), fluid_(fluid), given_(given), before_(before), dt_(dt), state_(state), u_(u) {}

  std::int64_t run(const Forcing& forcing, const StiffHeat* heat, const Constraints& constraints);

 private:
  FVFEEC_INLINE auto internal() const {
    return (1 + kEnergyRoundOff) * state_.energy - kinetic_energy(state_.rho, u_) - magnetic_energy(state_.B);
  }
  FVFEEC_INLINE auto solved() const { return fluid_.law.energy(state_.rho, state_.p); }
  FVFEEC_INLINE auto adiabatic_least() const {
    const auto expansion =
        max(1 - fluid_.law.adiabatic_index(before_.rho, before_.p) * dt_ * max(div(u_), 0.0), 0.1);
    const auto least = fluid_.law.energy(before_.rho, least_nearby(before_.p));
    // Beside a jump, where the flow or the field holds nearly all the energy, their errors would dig a pit
    // step by step. So there the slack vanishes.
    const auto smooth = 3 - most_nearby(before_.p) / least_nearby(before_.p);
    const auto slack = kSlack * min(max(10 * least / abs(before_.energy), smooth), 1.0);
    return max((1 - slack) * expansion * least, 0.5 * kEnergyRoundOff * state_.energy);
  }
  template <Scalar Least>
  FVFEEC_INLINE auto is_cold(const Least& least) const {
    return is_positive(least - min(internal(), solved()));
  }
  FVFEEC_INLINE auto lacks(const NodeField& least, double part) const {
    return is_positive(least - internal() - part * abs(least));
  }
  FVFEEC_INLINE auto is_urgent(const NodeField& least) const { return lacks(least, kUrgent); }

  /// Cooling may take a node below zero. That is no fault of the fluxes, and the step fails.
  NodeField find_least(const Forcing& forcing, const StiffHeat* heat) const {
    NodeField least(grid_);
    least.fill(0);
    forcing.add_heat(dt_, least);
    if (heat != nullptr) heat->add_total(least);
    if (heat == nullptr || !heat->conducts())
      add_conduction(fluid_, given_, before_.rho, before_.p, dt_, dt_, {least});
    compute(grid_, grid_.box(), set(least, adiabatic_least() + 2 * min(least, 0.0)));
    set_held_nodes(-std::numeric_limits<double>::max(), least);
    return least;
  }

  /// Borrows heat for the cold nodes. The first sweeps also pass small debts on. Where there is too little
  /// heat, the flow and the field must give it.
  void sweep(const NodeField& least, const Constraints& constraints) {
    constexpr int kLongestWalk = 3;
    constexpr double kNoticed = 0.01;
    constexpr int kLongestReach = 8;
    NodeField starved(grid_);
    double strength = 1.0 / 16;
    for (int sweeps = 0; sweeps < kMostSweeps; ++sweeps) {
      borrow(least, std::min(2 + sweeps, kLongestReach), starved);
      if (count(grid_, lacks(least, sweeps < kLongestWalk ? kNoticed : kUrgent)) == 0) return;
      if (sweeps >= kLongestWalk) compute(grid_, grid_.box(), set(starved, is_urgent(least)));
      if (count(grid_, starved) == 0) continue;
      diffuse_around(starved, strength, constraints, state_, u_);
      strength = std::min(2 * strength, 1.0);
    }
  }

  /// What each node can spare, and a falling part of what lies up to `reach` nodes away. Has a layer of
  /// ghosts.
  NodeField find_wealth(const NodeField& least, int reach) const {
    NodeField spare(grid_);
    compute(grid_, grid_.box(), set(spare, max(internal() - max(least, 0.0), 0.0)));
    set_held_nodes(0, spare);
    fill_ghosts(1, {spare});
    NodeField wealth(grid_);
    NodeField nearer(grid_);
    for (int distance = 0; distance < reach; ++distance) {
      std::swap(wealth, nearer);
      compute(grid_, grid_.box(),
              set(wealth, spare + kNextNode * most_nearby(distance == 0 ? spare : nearer)));
      set_held_nodes(0, wealth);
      fill_ghosts(1, {wealth});
    }
    return wealth;
  }

  /// Each cold node asks its neighbours in proportion to their wealth, so a debt moves towards the heat.
  /// Marks the urgent nodes that have too little in reach as `starved`.
  void borrow(const NodeField& least, int reach, NodeField& starved) {
    const NodeField wealth = find_wealth(least, reach);
    const double most_asked = 0.5 * std::pow(kNextNode, -reach);
    const auto need = max(least - internal(), 0.0);
    const auto offered = sum(
        by_axis([&](auto a) FVFEEC_LAMBDA { return if_active(grid_, a, of_both_neighbours(wealth, a)); }));
    const double fair_share = 0.5 / std::max(grid_.spec().active_axes(), 1);
    NodeField ask(grid_);
    compute(grid_, grid_.box(),
            set(ask, min(need / (offered + 1e-300), fair_share + most_asked * is_urgent(least))),
            set(starved, is_urgent(least) * is_positive(need - most_asked * offered)));
    fill_ghosts(1, {ask});
    const auto flux = by_axis([&](auto a) FVFEEC_LAMBDA {
      return if_varying(a, unit_flux<edge(decltype(a)::kIndex)>(grid_, a) *
                               (half_cell<0>(wealth, a) * half_cell<1>(ask, a) -
                                half_cell<1>(wealth, a) * half_cell<0>(ask, a)));
    });
    compute(grid_, grid_.box(), set(state_.energy, state_.energy - div(flux)));
  }

  /// Where the energy has changed or the solved pressure is too low, the pressure becomes the energy's.
  void adopt_pressure(const NodeField& least, const NodeField& unmended) {
    const auto adopts = is_positive(abs(internal() - unmended) + max(least - solved(), 0.0));
    compute(grid_, grid_.box(),
            set(state_.p, adopts * fluid_.law.pressure(state_.rho, internal()) + (1 - adopts) * state_.p));
    HeldGas{given_, before_}.restore_energy(fluid_.law, u_, state_);
    fill_ghosts(kGhostWidth, {state_.p});
  }

  const Grid& grid_;
  const Fluid& fluid_;
  const SideValues& given_;
  const State& before_;
  double dt_;
  State& state_;
  EdgeField& u_;
};

std::int64_t Mending::run(const Forcing& forcing, const StiffHeat* heat, const Constraints& constraints) {
  if (count(grid_, is_cold(adiabatic_least())) == 0) return 0;
  const NodeField least = find_least(forcing, heat);
  const double cold = count(grid_, is_cold(least));
  if (cold == 0) return 0;
  NodeField unmended(grid_);
  compute(grid_, grid_.box(), set(unmended, internal()));
  sweep(least, constraints);
  adopt_pressure(least, unmended);
  return std::llround(cold);
}

}  // namespace

std::int64_t mend_cold_nodes(const Fluid& fluid, const SideValues& given, const State& before, double dt,
                             const Forcing& forcing, const StiffHeat* heat, const Constraints& constraints,
                             State& state, EdgeField& u) {
  FVFEEC_PROFILE("Mending");
  return Mending(fluid, given, before, dt, state, u).run(forcing, heat, constraints);
}

}  // namespace fvfeec
