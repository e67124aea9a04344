#include "terms/sources/body_force.hpp"

#include <algorithm>
#include <cmath>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

template <class Due>
void BodyForce::sample(double time, const Due& due) {
  time_ = time;
  if (std::ranges::none_of(components_, due)) return;
  FVFEEC_PROFILE("Sources");
  for (int axis = 0; axis < 3; ++axis) {
    if (due(components_[axis])) components_[axis].fill(acceleration_[axis], time, state_);
  }
  fill_ghosts(2, {{acceleration_, Beyond::flow}});
}

BodyForce::BodyForce(std::array<Source, 3> components, const State& state, double time)
    : components_(std::move(components)), state_(state), time_(time), acceleration_(state.grid()) {
  acceleration_.fill(0);
  sample(time, [](const Source& /*source*/) { return true; });
}

void BodyForce::begin_step(double time) {
  sample(time, [moves = time != time_](const Source& source) { return source.is_stale(moves); });
}

void BodyForce::move_to(double time) {
  if (time != time_) sample(time, [](const Source& source) { return source.depends_on_time; });
}

void BodyForce::add_rates(const GasLaw& law, SourceRates& rates) const {
  const Grid& grid = state_.grid();
  // A bound on the squared buoyancy frequency that lets neither of its two terms cancel the other.
  const auto gradients = abs(grad(state_.rho)) / to_edges(state_.rho) +
                         abs(grad(state_.p)) / law.modulus(to_edges(state_.rho), to_edges(state_.p));
  rates.buoyancy += 2 * std::sqrt(largest(grid, dot(abs(acceleration_), gradients))[0]);
}

bool BodyForce::depends_on_time() const { return std::ranges::any_of(components_, &Source::depends_on_time); }

void BodyForce::mark() {
  if (depends_on_time()) marked_.emplace(state_.grid()).copy_from(acceleration_);
}

void BodyForce::find_change(SourceChanges& changes) const {
  if (!marked_) return;
  const auto [size, change] =
      largest(state_.grid(), sum(to_nodes(abs(acceleration_))), sum(to_nodes(abs(acceleration_ - *marked_))));
  changes[0] = {size, change};
}

}  // namespace fvfeec
