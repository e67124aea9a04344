#include "terms/sources/heating.hpp"

#include "kernel/reduce.hpp"
#include "parallel/profile.hpp"
#include "sides/wall_heat.hpp"

namespace fvfeec {

Heating::Heating(Source source, const State& state, double time)
    : source_(std::move(source)), state_(state), time_(time), heat_(state.grid()) {
  sample(state_, time);
}

void Heating::sample(const State& state, double time) {
  FVFEEC_PROFILE("Sources");
  time_ = time;
  source_.fill(heat_, time, state);
  for_each_isothermal_node(heat_.grid(), 0, [&](const Side& /*side*/, const Index3& at) { heat_[at] = 0; });
}

void Heating::begin_step(double time) {
  if (source_.is_stale(time != time_)) sample(state_, time);
}

void Heating::move_to(double time) {
  if (source_.depends_on_time && time != time_) sample(state_, time);
}

void Heating::follow(const State& stage, double time) {
  if (depends_on_state()) sample(stage, time);
}

void Heating::add_heat(double dt, NodeField& energy) const {
  if (source_.of_gas) return;
  compute(energy.grid(), energy.grid().box(), set(energy, energy + dt * heat_));
}

void Heating::add_rates(const GasLaw& law, SourceRates& rates) const {
  constexpr double kStepsPerDoubling = 5;  // of the pressure
  const auto growth = law.pressure_per_energy(state_.rho, state_.p) * abs(heat_) / state_.p;
  (source_.of_gas ? rates.first : rates.heating) += kStepsPerDoubling * largest(state_.grid(), growth)[0];
}

void Heating::mark() {
  if (depends_on_time()) marked_.emplace(heat_.grid()).copy_from(heat_);
}

void Heating::find_change(SourceChanges& changes) const {
  if (!marked_) return;
  const auto [size, change] = largest(heat_.grid(), abs(heat_), abs(heat_ - *marked_));
  changes[1] = {size, change};
}

}  // namespace fvfeec
