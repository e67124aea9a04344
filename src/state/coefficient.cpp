#include "state/coefficient.hpp"

#include <cmath>
#include <stdexcept>

#include "kernel/loop.hpp"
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
  source_.fill(values_ ? *values_ : values_.emplace(state.grid()), time, state);
  survey();
}

bool Coefficient::follow(const State& state, double time, double part, double tolerance) {
  if (!values_ || source_.kind() != Source::Kind::of_state) return false;
  const Grid& grid = state.grid();
  NodeField& values = *values_;
  NodeField wanted(grid);
  source_.fill(wanted, time, state);
  auto sums = reduce(grid, grid.box(), sum_of(square(wanted - values)), sum_of(square(wanted)));
  grid.comm().sum_and_max(sums, 2);
  if (sums[0] <= tolerance * tolerance * sums[1]) return false;
  compute(grid, grid.box(), set(values, (1 - part) * values + part * wanted));
  survey();
  return true;
}

void Coefficient::survey() {
  if (!values_) return;
  NodeField& values = *values_;
  const Grid& grid = values.grid();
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
