#include "initial/hydrostatic.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formula/sampler.hpp"
#include "mesh/halo.hpp"
#include "options/variables.hpp"

namespace fvfeec {
namespace {

double edge_length(const Grid& grid, int axis, const Index3& at) {
  return grid.metric().scale(Scale::width, axis, at[axis], edge(axis)) *
         grid.metric().lever(axis, at, edge(axis));
}

/// The part that the node at one end has in an edge's density.
double part_of_end(const Grid& grid, int axis, const Index3& at, int end) {
  return grid.metric().weight(Weights::volume, end, axis, at[axis], edge(axis));
}

/// What the pressure must gain along each edge. Needs the ghosts of rho.
void weigh(const Formula& gravity, const NodeField& rho, int axis, Array& gain) {
  const Grid& grid = rho.grid();
  Sampler(gravity, grid.spec()).fill(gain);
  for_each_index(gain.owned(), [&](const Index3& at) {
    gain[at] *= (part_of_end(grid, axis, at, 0) * rho[at] +
                 part_of_end(grid, axis, at, 1) * rho[moved(at, axis, 1)]) *
                edge_length(grid, axis, at);
  });
  fill_ghosts(1, {gain});
}

/// Whether the pressure grows with the index on the whole. A near tie counts as no, whatever its round-off.
bool top_is_low_end(const Array& gain) {
  double net = 0;
  double gross = 0;
  for_each_index(gain.owned(), [&](const Index3& at) {
    net += gain[at];
    gross += std::abs(gain[at]);
  });
  return gain.grid().comm().sum(net) > 1e-6 * gain.grid().comm().sum(gross);
}

/// The ranks along the axis take turns, each going on from its neighbour's last layer.
/// `beyond(at, p, sign)` is the pressure at the far end of an edge, up (+1) or down (-1) from an end with p.
template <class Rule>
void integrate(int axis, bool upwards, NodeField& p, const Rule& beyond) {
  const Grid& grid = p.grid();
  const int ranks = grid.ranks()[axis];
  const int layers = p.owned().extent(axis);
  for (int turn = 0; turn < ranks; ++turn) {
    fill_ghosts(1, {p});
    if (grid.place()[axis] != (upwards ? turn : ranks - 1 - turn)) continue;
    for (int n = turn == 0 ? 1 : 0; n < layers; ++n) {
      for_each_index(p.owned().plane(axis, upwards ? n - 1 : layers - 1 - n), [&](const Index3& at) {
        if (upwards) {
          p[moved(at, axis, 1)] = beyond(at, p[at], 1);
        } else {
          p[at] = beyond(at, p[moved(at, axis, 1)], -1);
        }
      });
    }
  }
}

/// Solves p1 - p0 = g h (part0 p0/ratio0 + part1 p1/ratio1) along each edge. Needs the ghosts of `ratio`.
void integrate_at_ratio(const Formula& gravity, const NodeField& ratio, int axis, bool upwards,
                        NodeField& p) {
  const Grid& grid = p.grid();
  Array drop(grid, edge(axis));
  Sampler(gravity, grid.spec()).fill(drop);
  const auto factor = [&](const Index3& at, int end) {
    return 1 + (1 - 2 * end) * part_of_end(grid, axis, at, end) * drop[at] / ratio[moved(at, axis, end)];
  };
  grid.comm().together([&] {
    for_each_index(drop.owned(), [&](const Index3& at) {
      drop[at] *= edge_length(grid, axis, at);
      if (factor(at, 0) > 0 && factor(at, 1) > 0) return;
      gravity.option().refuse(
          fmt::format("-hydrostatic finds no positive density at {}, where a cell is over two scale heights "
                      "tall; refine -grid",
                      describe_position(grid.spec(), grid.position(at, edge(axis)))));
    });
  });
  fill_ghosts(1, {drop});
  integrate(axis, upwards, p, [&](const Index3& at, double near, int sign) {
    const double low = factor(at, 0);
    const double high = factor(at, 1);
    return near * (sign > 0 ? low / high : high / low);
  });
}

/// The largest force that is left, as a part of the largest weight; 0 if it is round-off.
double imbalance(const Array& gain, int axis, NodeField& p) {
  fill_ghosts(1, {p});
  double worst = 0;
  for_each_index(gain.owned(), [&](const Index3& at) {
    worst = std::max(worst, std::abs(p[moved(at, axis, 1)] - p[at] - gain[at]));
  });
  worst = p.grid().comm().max(worst);
  return worst > 1e-12 * Extremes(p).magnitude() ? worst / Extremes(gain).magnitude() : 0;
}

}  // namespace

void balance_gravity(const Problem& problem, NodeField* ratio, NodeField& rho, NodeField& p,
                     std::vector<std::string>& warnings) {
  const Grid& grid = p.grid();
  fill_ghosts(1, {rho});
  if (ratio != nullptr) fill_ghosts(1, {*ratio});
  EdgeField gain(grid);
  std::vector<int> axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.spec().active(axis)) continue;
    weigh(problem.acceleration[axis], rho, axis, gain[axis]);
    if (Extremes(gain[axis]).magnitude() == 0) continue;
    axes.push_back(axis);
    const bool upwards = top_is_low_end(gain[axis]);
    if (ratio == nullptr) {
      integrate(axis, upwards, p,
                [&](const Index3& at, double near, int sign) { return near + sign * gain[axis][at]; });
    } else {
      integrate_at_ratio(problem.acceleration[axis], *ratio, axis, upwards, p);
      for_each_index(rho.owned(), [&](const Index3& at) { rho[at] = p[at] / (*ratio)[at]; });
      fill_ghosts(1, {rho});
      for (const int done : axes) weigh(problem.acceleration[done], rho, done, gain[done]);
    }
    if (grid.spec().periodic(axis) && imbalance(gain[axis], axis, p) > 0) {
      problem.acceleration[axis].option().refuse(
          fmt::format("-hydrostatic cannot balance a net force along a periodic axis; set -bc_{} wall",
                      kAxisNames[axis]));
    }
  }
  if (axes.empty())
    warnings.emplace_back("-hydrostatic: there is no gravity along the grid to balance, so -p stands");
  for (const int axis : axes) {
    if (const double part = imbalance(gain[axis], axis, p); part > 0) {
      warnings.push_back(
          fmt::format("{}: -hydrostatic leaves {:.2g} of this force unbalanced, since rho g is not a "
                      "gradient on the grid",
                      problem.acceleration[axis].option().label(), part));
    }
  }
}

}  // namespace fvfeec
