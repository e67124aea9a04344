#include "sides/open/first_outside.hpp"

#include <algorithm>
#include <limits>

#include "sides/open/outlook.hpp"

namespace fvfeec {
namespace {

/// A pressure that varies along a side, with no force or field to hold it, is not that of the outside. It
/// would drive a flow for ever.
void find_first_excess(int number, State& state) {
  constexpr double kOfField = 0.1;  // a field whose pressure varies less holds none of it
  const Grid& grid = state.grid();
  SidePlane& excess = outside_of(state, number).excess;
  constexpr double kNone = -std::numeric_limits<double>::infinity();
  std::array found{0.0, 0.0, kNone, kNone, kNone, kNone};
  for (const Side& side : grid.sides()) {
    if (side.number() != number) continue;
    for_each_index(excess.own(), [&](const Index3& at) {
      const auto [rho, p, normal, along] = Medium::at(state, side, at);
      const double magnetic = 0.5 * (normal * normal + along[0] * along[0] + along[1] * along[1]);
      found = {found[0] + grid.share(at), found[1] + grid.share(at) * p, std::max(found[2], p),
               std::max(found[3], -p),    std::max(found[4], magnetic),  std::max(found[5], -magnetic)};
    });
  }
  grid.comm().sum_and_max(found, 2);
  if (!(found[4] + found[5] < kOfField * (found[2] + found[3]))) return;
  for_each_index(excess.own(), [&](const Index3& at) { excess[at] = state.p[at] - found[1] / found[0]; });
}

}  // namespace

void remember_outside(const GasLaw& law, const Constraints& constraints, const EdgeField& u,
                      bool has_body_force, State& state) {
  const Grid& grid = state.grid();
  for_each_open_side(grid.spec(), [&](int number) {
    bool is_new = false;
    for (const std::string_view quantity : kOutsidePlanes) {
      const auto [entry, added] = state.side_memory.try_emplace(memory_name(number, quantity), grid, number);
      entry->second.fill_ghosts();
      is_new = is_new || added;
    }
    remember_field(number, state);
    if (!is_new) return;
    SidePlane& speed = outside_of(state, number).speed;
    SidePlane change(grid, number);
    for (const Side& side : grid.sides()) {
      if (side.number() != number) continue;
      for_each_index(speed.own(), [&](const Index3& at) {
        speed[at] = side.outward * extrapolate(side, u[side.axis], Scale::area, at);
        outside_of(state, number).rho[at] = state.rho[at];
        change[at] = std::numeric_limits<double>::infinity();
      });
    }
    speed.fill_ghosts();
    if (!has_body_force) find_first_excess(number, state);
    look_ahead(law, constraints, u, number, {change}, state);
  });
}

}  // namespace fvfeec
