#include "sides/held_nodes.hpp"

#include "physics/energy.hpp"
#include "sides/tally.hpp"

namespace fvfeec {
namespace {

/// Calls `set(Side, Index3, value)` for all nodes. Where two sides meet, a given value has the last word.
template <class Given, class Earlier, class Set>
void for_each_value(const SideValues& values, const Grid& grid, const Given& given, const Earlier& earlier,
                    const Set& set) {
  for (const bool driven : {false, true}) {
    for (const Side& side : grid.sides()) {
      if (!side.boundary.traits().holds_gas) continue;
      const SidePlane* plane = given(values.of(side.number()));
      if ((plane != nullptr) != driven) continue;
      for_each_index(grid.box().plane(side.axis, side.node),
                     [&](const Index3& at) { set(side, at, driven ? (*plane)[at] : earlier(at)); });
    }
  }
}

const SidePlane* pointer_to(const std::optional<SidePlane>& plane) { return plane ? &*plane : nullptr; }

}  // namespace

void HeldGas::restore_mass(Conserved& state) const {
  const Grid& grid = state.grid();
  for_each_value(
      given, grid, [](const SideValues::OfSide& side) { return pointer_to(side.rho); },
      [&](const Index3& at) { return earlier.rho[at]; },
      [&](const Side& side, const Index3& at, double rho) {
        state.entered.mass[side.number()] += grid.share(at) * (rho - state.rho[at]);
        state.rho[at] = rho;
      });
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    for_each_value(
        given, grid,
        [&](const SideValues::OfSide& side) {
          const auto found = side.scalars.find(earlier.scalar_names[n]);
          return found == side.scalars.end() ? nullptr : pointer_to(found->second);
        },
        [&](const Index3& at) { return earlier.scalars[n][at] / earlier.rho[at]; },
        [&](const Side& /*side*/, const Index3& at, double value) {
          state.scalars[n][at] = state.rho[at] * value;
        });
  }
}

void HeldGas::restore_pressure(NodeField& p) const {
  for_each_value(
      given, p.grid(), [](const SideValues::OfSide& side) { return pointer_to(side.p); },
      [&](const Index3& at) { return earlier.p[at]; },
      [&](const Side& /*side*/, const Index3& at, double value) { p[at] = value; });
}

void HeldGas::restore_energy(const GasLaw& law, const EdgeField& u, State& state) const {
  const Grid& grid = state.grid();
  restore_pressure(state.p);
  for (const Side& side : grid.sides()) {
    if (!side.boundary.traits().holds_gas) continue;
    count_change(side, state.energy, &state.entered.energy, [&] {
      compute(grid, grid.box().plane(side.axis, side.node),
              set(state.energy, total_energy(law, state.rho, u, state.p, state.B)));
    });
  }
}

}  // namespace fvfeec
