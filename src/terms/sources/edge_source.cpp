#include "terms/sources/edge_source.hpp"

#include <algorithm>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

template <class Due>
void EdgeSource::sample(const State& state, double time, const Due& due) {
  time_ = time;
  if (std::ranges::none_of(components_, due)) return;
  FVFEEC_PROFILE("Sources");
  for (int axis = 0; axis < 3; ++axis) {
    if (due(components_[axis])) components_[axis].fill(values_[axis], time, state);
  }
  fill_ghosts(2, {{values_, beyond_}});
}

EdgeSource::EdgeSource(std::array<Source, 3> components, Beyond beyond, const State& state, double time)
    : components_(std::move(components)), state_(state), time_(time), beyond_(beyond), values_(state.grid()) {
  values_.fill(0);
  sample(state, time, [](const Source& /*source*/) { return true; });
}

void EdgeSource::begin_step(double time) {
  sample(state_, time, [moves = time != time_](const Source& source) { return source.is_stale(moves); });
}

void EdgeSource::move_to(double time) {
  if (time != time_) sample(state_, time, [](const Source& source) { return source.depends_on_time; });
}

bool EdgeSource::depends_on_state() const {
  return std::ranges::count(components_, Source::Kind::of_state, &Source::kind) > 0;
}

void EdgeSource::follow(const State& stage, double time) {
  sample(stage, time, [](const Source& source) { return source.kind() == Source::Kind::of_state; });
}

bool EdgeSource::depends_on_time() const {
  return std::ranges::any_of(components_, &Source::depends_on_time);
}

void EdgeSource::mark() {
  if (depends_on_time()) marked_.emplace(state_.grid()).copy_from(values_);
}

SourceChange EdgeSource::change() const {
  if (!marked_) return {};
  const auto [size, change] =
      largest(state_.grid(), sum(to_nodes(abs(values_))), sum(to_nodes(abs(values_ - *marked_))));
  return {size, change};
}

}  // namespace fvfeec
