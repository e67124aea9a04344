#include "terms/sources/forcing.hpp"

#include <algorithm>
#include <cmath>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {

Forcing::Forcing(const Grid& grid, Sources sources, double time) : sources_(std::move(sources)), time_(time) {
  const auto& g = sources_.acceleration;
  if (g[0] || g[1] || g[2]) acceleration_.emplace(grid).fill(0);
  if (sources_.heating) heating_.emplace(grid);
  sample(time, true);
}

void Forcing::move_to(double time) {
  if (time != time_) sample(time, false);
}

void Forcing::sample(double time, bool all) {
  FVFEEC_PROFILE("Sources");
  time_ = time;
  const auto due = [&](const Source& source) { return source && (all || source.depends_on_time); };
  if (acceleration_ && std::ranges::any_of(sources_.acceleration, due)) {
    for (int axis = 0; axis < 3; ++axis) {
      if (due(sources_.acceleration[axis])) sources_.acceleration[axis].sample((*acceleration_)[axis], time);
    }
    fill_ghosts(2, {{*acceleration_, Beyond::flow}});
  }
  if (!heating_ || !due(sources_.heating)) return;
  sources_.heating.sample(*heating_, time);
  // What is released in a wall with a temperature goes into that wall.
  for_each_isothermal_node(heating_->grid(), 0,
                           [&](const Side&, const Index3& at, double) { (*heating_)[at] = 0; });
}

std::optional<EdgeField> Forcing::accelerate(const Conserved& state, double dt) const {
  if (!acceleration_) return std::nullopt;
  const Grid& grid = state.grid();
  EdgeField m(grid);
  compute(grid, grid.box(1), set(m, state.m + dt * to_edges(state.rho) * *acceleration_));
  return m;
}

void Forcing::add_heat(double dt, NodeField& energy) const {
  if (heating_) compute(energy.grid(), energy.grid().box(), set(energy, energy + dt * *heating_));
}

bool Forcing::depends_on_time() const {
  return std::ranges::any_of(sources_.acceleration, &Source::depends_on_time) ||
         sources_.heating.depends_on_time;
}

void Forcing::mark() {
  if (std::ranges::any_of(sources_.acceleration, &Source::depends_on_time) && acceleration_)
    marked_acceleration_.emplace(acceleration_->grid()).copy_from(*acceleration_);
  if (sources_.heating.depends_on_time && heating_)
    marked_heating_.emplace(heating_->grid()).copy_from(*heating_);
}

std::array<Forcing::Change, 2> Forcing::changes() const {
  const auto largest = [](const Grid& grid, const auto& size, const auto& change) {
    auto found = reduce(grid, grid.box(), max_of(size), max_of(change));
    grid.comm().sum_and_max(found, 0);
    return Change{found[0], found[1]};
  };
  std::array<Change, 2> found;
  if (acceleration_ && marked_acceleration_) {
    const EdgeField& g = *acceleration_;
    found[0] = largest(g.grid(), sum(to_nodes(abs(g))), sum(to_nodes(abs(g - *marked_acceleration_))));
  }
  if (heating_ && marked_heating_)
    found[1] = largest(heating_->grid(), abs(*heating_), abs(*heating_ - *marked_heating_));
  return found;
}

Forcing::Rates Forcing::rates(const Gas& gas, const State& state, double wave_rate) const {
  if (!acceleration_ && !heating_) return {};
  const Grid& grid = state.grid();
  std::array<double, 2> largest{};
  if (acceleration_) {
    // A bound on the squared buoyancy frequency that lets neither of its two terms cancel the other.
    const auto gradients =
        abs(grad(state.rho)) / to_edges(state.rho) + abs(grad(state.p)) / (gas.gamma * to_edges(state.p));
    largest[0] = reduce(grid, grid.box(), max_of(dot(abs(*acceleration_), gradients)))[0];
  }
  if (heating_) largest[1] = reduce(grid, grid.box(), max_of((gas.gamma - 1) * abs(*heating_) / state.p))[0];
  grid.comm().sum_and_max(largest, 0);
  constexpr double kStepsPerDoubling = 5;  // of the pressure
  // Runaway cooling must reach its fault, and not creep towards it for ever.
  constexpr double kMostOverWaves = 1000;
  return {2 * std::sqrt(largest[0]), std::min(kStepsPerDoubling * largest[1], kMostOverWaves * wave_rate)};
}

}  // namespace fvfeec
