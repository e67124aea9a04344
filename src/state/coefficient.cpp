#include "state/coefficient.hpp"

#include <cmath>
#include <stdexcept>

#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "state/state.hpp"

namespace fvfeec {

Coefficient::Coefficient(Source source, const State& state, double time)
    : source_(std::move(source)), least_(source_.constant), most_(source_.constant) {
  if (source_.kind() != Source::Kind::constant) evaluate(state, time);
}

void Coefficient::update(const State& state, double time) {
  if (values_ && source_.is_stale(true)) evaluate(state, time);
}

void Coefficient::evaluate(const State& state, double time) {
  const Grid& grid = state.grid();
  NodeField& values = values_ ? *values_ : values_.emplace(grid);
  source_.fill(values, time, state);
  fill_ghosts(kGhostWidth, {values});
  auto found = reduce(grid, grid.box(), sum_of(values), max_of(-values), max_of(values));
  grid.comm().sum_and_max(found, 1);
  // A maximum passes over NaN.
  least_ = std::isfinite(found[0]) ? -found[1] : std::nan("");
  most_ = found[2];
}

double Coefficient::constant() const {
  if (values_) throw std::logic_error("a term that needs a constant was given a coefficient that varies");
  return least_;
}

}  // namespace fvfeec
