#include "initial/hydrostatic.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formula/sampler.hpp"
#include "mesh/halo.hpp"
#include "options/variables.hpp"

namespace fvfeec {
namespace {

/// What the pressure must gain along each edge. Needs the ghosts of rho.
void weigh(const Formula& gravity, const NodeField& rho, int axis, Array& gain) {
  const GridSpec& spec = rho.grid().spec();
  Sampler(gravity, spec).fill(gain);
  for_each_index(gain.owned(), [&](const Index3& at) {
    gain[at] *= 0.5 * (rho[at] + rho[moved(at, axis, 1)]) * spec.spacing(axis);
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
void integrate(const Array& gain, int axis, NodeField& p) {
  const Grid& grid = p.grid();
  const bool upwards = top_is_low_end(gain);
  const int ranks = grid.ranks()[axis];
  const int layers = p.owned().extent(axis);
  for (int turn = 0; turn < ranks; ++turn) {
    fill_ghosts(1, {p});
    if (grid.place()[axis] != (upwards ? turn : ranks - 1 - turn)) continue;
    for (int n = turn == 0 ? 1 : 0; n < layers; ++n) {
      for_each_index(p.owned().plane(axis, upwards ? n - 1 : layers - 1 - n), [&](const Index3& at) {
        if (upwards) {
          p[moved(at, axis, 1)] = p[at] + gain[at];
        } else {
          p[at] = p[moved(at, axis, 1)] - gain[at];
        }
      });
    }
  }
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

void balance_gravity(const Problem& problem, NodeField& rho, NodeField& p,
                     std::vector<std::string>& warnings) {
  const Grid& grid = p.grid();
  fill_ghosts(1, {rho});
  EdgeField gain(grid);
  std::vector<int> axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.spec().active(axis)) continue;
    weigh(problem.acceleration[axis], rho, axis, gain[axis]);
    if (Extremes(gain[axis]).magnitude() == 0) continue;
    integrate(gain[axis], axis, p);
    if (grid.spec().periodic(axis) && imbalance(gain[axis], axis, p) > 0) {
      problem.acceleration[axis].option().refuse(
          fmt::format("-hydrostatic cannot balance a net force along a periodic axis; set -bc_{} wall",
                      kAxisNames[axis]));
    }
    axes.push_back(axis);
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
