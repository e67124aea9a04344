#include "sides/corners.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "mesh/halo.hpp"
#include "physics/energy.hpp"

namespace fvfeec {
namespace {

bool has_corners(const GridSpec& spec) {
  const auto walled = [&](int axis) {
    return int{spec.boundary[axis][0].traits().impermeable || spec.boundary[axis][1].traits().impermeable};
  };
  return walled(0) + walled(1) + walled(2) > 1;
}

/// A node that is shut in, and the step inwards along each axis that it has a wall on.
struct Corner {
  Index3 node;
  Index3 inwards{};
};

std::vector<Corner> find_corners(const Grid& grid, const Constraints& constraints) {
  std::vector<Corner> corners;
  for (const Side& first : grid.sides()) {
    for (const Side& second : grid.sides()) {
      if (first.axis >= second.axis) continue;
      const Box line = grid.box().plane(first.axis, first.node).plane(second.axis, second.node);
      for_each_index(line, [&](const Index3& node) {
        Corner corner{node};
        bool walls_only = true;
        for (const Side& side : grid.sides()) {
          if (node[side.axis] != side.node) continue;
          corner.inwards[side.axis] = -side.outward;
          walls_only = walls_only && side.boundary.traits().impermeable;
        }
        // Three lines end in a node of three walls.
        const int third = 3 - first.axis - second.axis;
        if (!walls_only || (corner.inwards[third] != 0 && third != 2)) return;
        const auto is_shut = [&](int axis) {
          return corner.inwards[axis] == 0 ||
                 constraints.is_pinned(grid, axis, moved(node, axis, std::min(corner.inwards[axis], 0)));
        };
        if (is_shut(0) && is_shut(1) && is_shut(2)) corners.push_back(corner);
      });
    }
  }
  return corners;
}

Index3 across_cell(const Corner& corner) {
  return {corner.node[0] + corner.inwards[0], corner.node[1] + corner.inwards[1],
          corner.node[2] + corner.inwards[2]};
}

/// Exact if the logarithm of the pressure is a sum of functions of one axis each.
double pressure_around(const NodeField& p, const Corner& corner) {
  const Index3 across = across_cell(corner);
  double ratio = 1;
  for (int axis = 0; axis < 3; ++axis) ratio *= p[moved(across, axis, -corner.inwards[axis])] / p[across];
  return p[across] * std::clamp(ratio, 0.5, 2.0);
}

}  // namespace

void vent_corners(const GasLaw& law, const Constraints& constraints, State& state) {
  const Grid& grid = state.grid();
  if (!has_corners(grid.spec()) || !grid.comm().any(!constraints.pins().empty())) return;
  std::vector<std::pair<Corner, double>> wanted;
  for (const Corner& corner : find_corners(grid, constraints))
    wanted.emplace_back(corner, pressure_around(state.p, corner));
  for (const auto& [corner, p] : wanted) {
    const Index3& node = corner.node;
    const Index3 across = across_cell(corner);
    const double volumes = grid.share(node) / grid.share(across);
    const double heat = law.energy(state.rho[node], p) - law.energy(state.rho[node], state.p[node]);
    const Index3& donor = heat > 0 ? across : node;
    const double enthalpy = law.energy(state.rho[donor], state.p[donor]) + std::max(state.p[donor], p);
    const double part = heat / enthalpy;  // of the donor's gas, per volume of the corner
    const auto move = [&](NodeField& field, double amount) {
      field[node] += amount;
      field[across] -= volumes * amount;
    };
    for (NodeField& scalar : state.scalars) move(scalar, part * scalar[donor]);
    move(state.rho, part * state.rho[donor]);
    move(state.energy, heat);
    move(state.p, p - state.p[node]);
  }
  fill_ghosts(kGhostWidth, {state.rho, state.p});
}

}  // namespace fvfeec
