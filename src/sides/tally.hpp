#pragma once

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "sides/condition.hpp"

namespace fvfeec {

// What crosses the sides, for the Budget. Nothing here is collective.

/// Counts what the update `-dt div(flux)` brings in through each side.
template <Vector Flux>
FVFEEC_INLINE void count_flux(const Grid& grid, const Flux& flux, double dt, Budget::Amounts& entered) {
  for (const Side& side : grid.sides()) {
    const auto normal = sum(by_axis([&](auto a) FVFEEC_LAMBDA {
      return if_varying(a,
                        (a == side.axis ? 2.0 : 0.0) * per_volume(grid, mean(times_kappa(flux[a], a), a), a));
    }));
    entered[side.number()] -=
        side.outward * dt *
        reduce(grid, grid.box().plane(side.axis, side.node), integral_of(grid, normal))[0];
  }
}

/// Adds to a node, and counts that as having entered through a side.
inline void add_and_count(NodeField& field, const Index3& at, double gain, int side,
                          Budget::Amounts* entered) {
  field[at] += gain;
  // A ghost may hold anything.
  const double share = field.grid().share(at);
  if (entered != nullptr && share > 0) (*entered)[side] += share * gain;
}

/// The sum over the own points, each with its share of a cell.
double local_integral(const NodeField& field);

/// Counts what the field and the gas gain when E changes B for `dt`, and does the work E . J.
void count_poynting_flux(const EdgeField& E, const EdgeField& J, const FaceField& B, double dt,
                         Budget::Amounts& entered);

/// Runs `work`, and counts what it adds to the nodes of a side.
template <class Work>
void count_change(const Side& side, const NodeField& field, Budget::Amounts* entered, const Work& work) {
  if (entered == nullptr) return work();
  const Box nodes = field.grid().box().plane(side.axis, side.node);
  std::vector<double> before;
  before.reserve(nodes.size());
  for_each_index(nodes, [&](const Index3& at) { before.push_back(field[at]); });
  work();
  for_each_index(nodes, [&](const Index3& at) {
    (*entered)[side.number()] += field.grid().share(at) * (field[at] - before[nodes.place_of(at)]);
  });
}

}  // namespace fvfeec
