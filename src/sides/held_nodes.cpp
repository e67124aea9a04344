#include "sides/held_nodes.hpp"

#include "kernel/loop.hpp"
#include "physics/energy.hpp"

namespace fvfeec {

void restore_held_pressure(const GasLaw& law, const State& held, const EdgeField& u, State& state) {
  restore_held_nodes(held.p, state.p);
  for (const auto& condition : state.grid().conditions()) {
    if (!condition->side().boundary.traits().holds_gas) continue;
    compute(state.grid(), condition->nodes(),
            set(state.energy, total_energy(law, state.rho, u, state.p, state.B)));
  }
}

}  // namespace fvfeec
