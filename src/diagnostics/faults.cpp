#include "diagnostics/faults.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "mesh/halo.hpp"
#include "state/derived.hpp"
#include "state/survey.hpp"

namespace fvfeec {
namespace {

std::string describe_place(const Array& values, const Index3& at) {
  const Real3 position = values.grid().position(at, values.stagger());
  std::string text;
  for (int axis = 0; axis < values.grid().spec().dimension(); ++axis) {
    text += fmt::format("{}{} = {:.6g}", axis > 0 ? ", " : "", "xyz"[axis], position[axis]);
  }
  return text;
}

struct Worst {
  double value;
  std::string place;
};

/// A value that is not finite counts as minus infinity, and without `positive` all others count as infinity.
Worst find_worst(const Array& values, bool positive) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  double lowest = kInfinity;
  Index3 where{};
  for_each_index(values.owned(), [&](const Index3& at) {
    const double rank = !std::isfinite(values[at]) ? -kInfinity : positive ? values[at] : kInfinity;
    if (rank < lowest) {
      lowest = rank;
      where = at;
    }
  });
  const Communicator& comm = values.grid().comm();
  Worst worst{comm.min(lowest), describe_place(values, where)};
  comm.broadcast(worst.place, static_cast<int>(comm.min(lowest == worst.value ? comm.rank() : comm.size())));
  return worst;
}

}  // namespace

std::optional<std::string> find_fault(const std::string& quantity, const Array& values, bool positive) {
  const auto [value, place] = find_worst(values, positive);
  if (value > 0) return std::nullopt;
  return std::isfinite(value) ? fmt::format("the {} is not positive ({:.3g}) at {}", quantity, value, place)
                              : fmt::format("the {} is not finite at {}", quantity, place);
}

std::string describe_lowest(const std::string& quantity, const Array& values) {
  const auto [value, place] = find_worst(values, true);
  return fmt::format("the lowest {} is {:.3g} at {}", quantity, value, place);
}

std::optional<std::string> find_fault(const Gas& gas, const State& state, const EdgeField& u) {
  if (auto fault = find_fault("density", state.rho, true)) return fault;
  for (int axis = 0; axis < 3; ++axis) {
    if (auto fault = find_fault("magnetic field", state.B[axis], false)) return fault;
    if (auto fault = find_fault("velocity", u[axis], false)) return fault;
  }
  if (auto fault = find_fault("pressure", state.p, true)) return fault;
  return find_fault("pressure", pressure_from_energy(gas, state, u), true);
}

void apply_floors(const Gas& gas, const Scheme& scheme, State& state, EdgeField& u, Clock& clock) {
  const Grid& grid = state.grid();
  NodeField wanted = pressure_from_energy(gas, state, u);
  std::array<double, 2> added{};
  if (scheme.rho_floor) {
    // The new mass brings no momentum, and leaves the pressure as it was.
    for_each_index(grid.box(), [&](const Index3& at) {
      const double missing = *scheme.rho_floor - state.rho[at];
      if (!(missing > 0)) return;
      added[0] += missing * grid.share(at);
      for (NodeField& scalar : state.scalars)
        scalar[at] *= state.rho[at] > 0 ? *scheme.rho_floor / state.rho[at] : 0;
      state.rho[at] = *scheme.rho_floor;
    });
    fill_ghosts(kGhostWidth, {state.rho});
    find_velocity(state, u);
    fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
  }
  const NodeField present = pressure_from_energy(gas, state, u);
  for_each_index(grid.box(), [&](const Index3& at) {
    if (scheme.p_floor) {
      wanted[at] = std::max(wanted[at], *scheme.p_floor);
      state.p[at] = std::max(state.p[at], *scheme.p_floor);
    }
    const double energy = (wanted[at] - present[at]) / (gas.gamma - 1);
    state.energy[at] += energy;
    added[1] += energy * grid.share(at);
  });
  fill_ghosts(kGhostWidth, {state.p});
  grid.comm().sum_and_max(added, 2);
  clock.floor_mass += added[0] * grid.spec().cell_volume();
  clock.floor_energy += added[1] * grid.spec().cell_volume();
}

}  // namespace fvfeec
