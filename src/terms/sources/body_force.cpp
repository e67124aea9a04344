#include "terms/sources/body_force.hpp"

#include <algorithm>
#include <cmath>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "sides/edges.hpp"
#include "state/derived.hpp"

namespace fvfeec {

// A bound on the squared buoyancy frequency that lets neither of its two terms cancel the other.
double buoyancy_rate(const GasLaw& law, const State& state, const EdgeField& acceleration) {
  const auto gradients = abs(grad(state.rho)) / to_edges(state.rho) +
                         abs(grad(state.p)) / law.modulus(to_edges(state.rho), to_edges(state.p));
  return 2 * std::sqrt(largest(state.grid(), dot(abs(acceleration), gradients))[0]);
}

void BodyForce::add_rates(const GasLaw& law, SourceRates& rates) const {
  // On a curved grid, CentrifugalForce tells it for both.
  if (!state_.grid().spec().is_curved()) rates.buoyancy += buoyancy_rate(law, state_, acceleration());
  if (depends_on_state()) rates.other += 2 * own_frequency(law);
}

double BodyForce::change_to(State& other) const {
  const Grid& grid = other.grid();
  other.fill_ghosts();
  EdgeField changed(grid);
  changed.copy_from(acceleration());
  for (int axis = 0; axis < 3; ++axis) {
    if (components_[axis].of_state) components_[axis].fill(changed[axis], time_, other);
  }
  const auto change = abs(changed - acceleration());
  const auto [x, y, z] = largest(grid, change.x, change.y, change.z);
  return x + y + z;
}

// The state is moved a little in each way that a flow could move it. The steps are long enough for a force
// that jumps to show a finite rate.
double BodyForce::own_frequency(const GasLaw& law) const {
  constexpr double kOfCell = 0.25;
  const Grid& grid = state_.grid();
  const NodeVectorField u = node_velocity(state_);
  const auto [flow, sound] = largest(grid, sum(square(u)), law.sound_speed(state_.rho, state_.p));
  const double speed = 0.1 * std::sqrt(flow) + 1e-6 * sound;
  State other(grid, state_.scalar_names);
  double frequency = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (std::ranges::any_of(components_, &Source::depends_on_flow)) {
      other.copy_from(state_);
      for_each_index(other.m[axis].owned(), [&](const Index3& at) {
        other.m[axis][at] += speed * edge_density(state_.rho, axis, at);
      });
      frequency = std::max(frequency, change_to(other) / speed);
    }
    if (!grid.spec().active(axis)) continue;
    other.copy_from(state_);
    for (const auto& [name, array] : other.arrays()) {
      fill_ghosts(1, {*array});
      for_each_index(array->owned(), [&, &values = *array](const Index3& at) {
        values[at] = std::lerp(values[at], values[moved(at, axis, 1)], kOfCell);
      });
    }
    frequency = std::max(frequency, std::sqrt(change_to(other) / (kOfCell * grid.spec().length(axis))));
  }
  return frequency;
}

}  // namespace fvfeec
