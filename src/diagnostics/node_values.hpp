#pragma once

#include <vector>

#include "physics/gas_law.hpp"
#include "state/state.hpp"

// What is measured of values on the nodes. All is collective, and gives the same on every rank.
namespace fvfeec {

struct Statistics {
  double integral;  ///< with the nodes' volumes, as in the history's totals
  double mean;
  double least;
  double most;
};

Statistics statistics_of(const Array& values);

/// For each node along the axis, the mean over the surface through it, weighted by volume.
std::vector<double> plane_means(const Array& values, int axis);

/// A place along an axis: a global node, and how far the place lies towards the next, from 0 to below 1.
struct Between {
  int node;
  double fraction;
};

/// The place must be in the box. The high side of a periodic axis is its node 0. Not collective.
Between locate(const GridSpec& spec, int axis, double place);

/// For each point in turn: rho, p, T, the components of u and B, and the scalars, interpolated linearly from
/// the nodes. The state needs its ghosts.
std::vector<double> values_at_points(const GasLaw& law, const State& state, const std::vector<Real3>& points);

}  // namespace fvfeec
