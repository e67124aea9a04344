#include "terms/diffusion/node_diffusion.hpp"

#include <cmath>
#include <limits>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "terms/diffusion/flux_cut.hpp"

namespace fvfeec {

NodeDiffusion::NodeDiffusion(NodeField first, const GivenNodes& given, CountedSolver& solver)
    : grid_(first.grid()),
      given_(given),
      solver_(solver),
      conductance_(grid_),
      value_(std::move(first)),
      change_(grid_) {
  change_.fill(0);
}

void NodeDiffusion::impose(const NodeField& values) {
  for (const GivenNodes::Node& node : given_.own) value_[node.at] = values[node.at];
  fill_ghosts(1, {value_});
}

NodeField NodeDiffusion::trial_gain() const {
  EdgeField flux(grid_);
  flux.fill(0);
  conductance_.add_flux(value_, flux);
  NodeField gain(grid_);
  compute(grid_, grid_.box(), set(gain, div(flux)));
  return gain;
}

double NodeDiffusion::solve(const NodeField& capacity, const NodeField& target) {
  const NodeOperator matrix(capacity, conductance_, given_);
  const NodeField gain = trial_gain();
  compute(grid_, grid_.box(),
          set(packed<NodeField>(grid_, solver_.rhs()), capacity * (target - value_) + gain));
  matrix.finish_rhs(solver_.rhs());
  // The residual stays in the value, as noise.
  constexpr double kOfChange = 1e-3;
  auto sums = reduce(grid_, grid_.box(), sum_of(square(matrix.entries() * value_)),
                     sum_of(square(capacity * change_)));
  grid_.comm().sum_and_max(sums, 2);
  solver_.negligible =
      std::numeric_limits<double>::epsilon() * std::sqrt(sums[0]) + kOfChange * std::sqrt(sums[1]);
  const double* solution = solver_.solve_if_needed(matrix);
  if (solution == nullptr) return 0;
  const auto change = packed<NodeField>(grid_, solution);
  compute(grid_, grid_.box(), set(value_, value_ + change), set(change_, change_ + change));
  fill_ghosts(1, {value_});
  return largest(grid_, abs(change) / (most_nearby(abs(value_)) + 1e-300))[0];
}

NodeField NodeDiffusion::settle(const NodeField& capacity, const NodeField& target, ScalarRange range) {
  constexpr double kSlack = 1e-9;
  EdgeField& flux = flux_.emplace(grid_);
  NodeField earlier(grid_);
  if (repeated_) {
    flux.copy_from(*repeated_);
    compute(grid_, grid_.box(), set(earlier, div(flux)));
  } else {
    flux.fill(0);
    earlier.fill(0);
  }
  conductance_.add_flux(value_, flux);

  NodeField without(grid_);
  compute(grid_, grid_.box(), set(without, target - earlier / capacity));
  for (const GivenNodes::Node& node : given_.own) without[node.at] = value_[node.at];
  const auto [minus_least, most] = largest(grid_, -without, without);
  // Nodes that rest on the bound would lower it by every small error, step after step. So beside a jump,
  // where the cross terms draw on them, they keep this part of it.
  constexpr double kMargin = 0.03;
  const double margin = conductance_.has_cross_terms() ? kMargin : 0;
  fill_ghosts(1, {without});
  NodeField room(grid_);
  NodeField slack(grid_);
  const auto keep_to = [&](double bound, double sign, double scale) {
    compute(
        grid_, grid_.box(),
        set(room, capacity * max(sign * (without - bound) - margin * (most_nearby(without) - bound), 0.0)),
        set(slack, kSlack * scale * capacity));
    given_.set(1e300, room);
    cut_losses(sign, room, slack, flux);
  };
  const double least = std::min(range.least, -minus_least);
  if (std::isfinite(range.most)) keep_to(std::max(range.most, most), -1, most + minus_least);
  keep_to(least, 1, std::isfinite(range.most) ? most + minus_least : std::abs(least));

  compute(grid_, grid_.box(), set(earlier, div(flux) - earlier));
  return earlier;
}

void NodeDiffusion::repeat(double times) {
  if (!flux_) return;
  compute(grid_, grid_.box(1, 0), set(*flux_, fluxes(times * *flux_)));
  repeated_ = std::exchange(flux_, std::nullopt);
}

}  // namespace fvfeec
