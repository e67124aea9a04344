#include "terms/diffusion/node_operator.hpp"

#include <algorithm>
#include <map>

#include "derham/complex.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

GivenNodes::GivenNodes(const Grid& grid, bool of_heat) {
  for (int side = 0; side < std::ssize(sides); ++side) {
    const Boundary& boundary = grid.spec().boundary[side / 2][side % 2];
    sides[side] =
        boundary.traits().holds_gas || (of_heat && (boundary.temperature || boundary.temperature_varies));
  }
  std::map<std::ptrdiff_t, Node> unique;
  for (const Side& side : grid.sides()) {
    if (!sides[side.number()]) continue;
    for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) {
      const Node node{at, side.number(), side.boundary.traits().holds_gas};
      if (const auto [entry, is_new] = unique.emplace(grid.offset(at), node); !is_new && node.holds_gas)
        entry->second = node;
    });
  }
  for (const auto& entry : unique) own.push_back(entry.second);
}

NodeOperator::NodeOperator(const NodeField& capacity, const Conductance& conductance, const GivenNodes& given)
    : grid_(capacity.grid()),
      capacity_(capacity),
      conductance_(conductance),
      given_(given),
      diagonal_(conductance.diagonal()) {
  compute(grid_, grid_.box(), set(diagonal_, (capacity + diagonal_) * part<kNode>(grid_)));
}

void NodeOperator::clear_given(double* values) const {
  for (const GivenNodes::Node& node : given_.own) values[packed_index(grid_, node.at)] = 0;
}

void NodeOperator::finish_rhs(double* rhs) const {
  for (const Side& side : grid_.sides())
    for_each_index(grid_.box().plane(side.axis, side.node),
                   [&](const Index3& at) { rhs[packed_index(grid_, at)] *= 0.5; });
  clear_given(rhs);
}

void NodeOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("DiffusionOperator");
  NodeField v(grid_);
  unpack(x, v);
  given_.set(0, v);
  fill_ghosts(1, {v});
  conductance_.apply(capacity_, v, y);
  finish_rhs(y);
  for (const GivenNodes::Node& node : given_.own)
    y[packed_index(grid_, node.at)] = x[packed_index(grid_, node.at)];
}

void NodeOperator::diagonal(double* entries) const {
  compute(grid_, grid_.box(), set(packed<NodeField>(grid_, entries), diagonal_));
}

void NodeOperator::divide_by_diagonal(std::span<const double> r, double* z) const {
  compute(grid_, grid_.box(),
          set(packed<NodeField>(grid_, z), packed<NodeField>(grid_, r.data()) / diagonal_));
}

DiffusionOperator::Survey NodeOperator::survey() const {
  const EdgeField weight = conductance_.lumped();
  const auto edges = by_axis([&](auto a) FVFEEC_LAMBDA {
    return if_varying(a, grid_.metric().largest_wave_number_squared(a) * mean(weight[a], a));
  });
  auto found =
      reduce(grid_, grid_.box(), integral_of(grid_, capacity_), integral_of(grid_, edges.x),
             integral_of(grid_, edges.y), integral_of(grid_, edges.z), max_of(sum(edges) / capacity_),
             max_of(capacity_), max_of(-capacity_), max_of(sum(edges)), max_of(-sum(edges)));
  grid_.comm().sum_and_max(found, 4);
  const auto [capacity, x, y, z, stiffest, most_capacity, minus_capacity, most_weight, minus_weight] = found;
  // The least stiffness tells the FFT how far the coefficients are from uniform. Each counts by itself.
  const double contrast = std::max(most_capacity / -minus_capacity,
                                   (most_capacity + most_weight) / (-minus_capacity - minus_weight));
  Survey result{capacity / grid_.spec().cell_count(),
                {x / capacity, y / capacity, z / capacity},
                (1 + stiffest) / contrast - 1,
                stiffest};
  if (conductance_.has_cross_terms()) {
    const auto slope = by_axis([&](auto a) FVFEEC_LAMBDA {
      return if_varying(a,
                        grid_.metric().largest_wave_number_squared(a) * mean(conductance_.isotropic()[a], a));
    });
    result.misfit = largest(grid_, (capacity_ + sum(edges)) / (capacity_ + sum(slope)))[0];
  }
  return result;
}

DiffusionOperator::Coefficients NodeOperator::coefficients() const {
  Coefficients result{.mass = &capacity_,
                      .kept = std::make_unique<EdgeField>(conductance_.lumped()),
                      .along = conductance_.along(),
                      .isotropic = &conductance_.isotropic()};
  result.weight = result.kept.get();
  return result;
}

void NodeOperator::write_graph(int /*component*/, NodeField& mass, EdgeField& weight) const {
  NodeField free(grid_);
  free.fill(1);
  given_.set(0, free);
  fill_ghosts(1, {free});
  const EdgeField lumped = conductance_.lumped();
  const auto edges = by_axis(
      [&](auto a) FVFEEC_LAMBDA { return grid_.inverse_spacing(a) * grid_.inverse_spacing(a) * lumped[a]; });
  const auto joins = by_axis(
      [&](auto a) FVFEEC_LAMBDA { return smaller(free, a) * share<edge(decltype(a)::kIndex)>(grid_); });
  const auto to_given = by_axis(
      [&](auto a) FVFEEC_LAMBDA { return if_varying(a, 2 * mean(edges[a] * (1 - smaller(free, a)), a)); });
  compute(grid_, grid_.box(), set(mass, (capacity_ + free * sum(to_given)) * share<kNode>(grid_)),
          set(weight, fluxes(edges * joins)));
}

}  // namespace fvfeec
