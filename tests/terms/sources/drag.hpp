#pragma once

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// The force -alpha rho u. The total energy is left alone, so what the flow loses becomes heat.
class Drag : public SourceTerm {
 public:
  Drag(Source alpha, const State& state, double time)
      : state_(state), alpha_(std::move(alpha), state, time) {}

  void begin_step(double time) override { alpha_.update(state_, time); }
  void add_rates(const GasLaw& /*law*/, SourceRates& rates) const override {
    rates.other += 4 * alpha_.most();
  }
  void add_explicit(const Flow& flow, double dt, Conserved& out) override {
    alpha_.update(state_, flow.time);
    alpha_.visit([&](const auto& alpha) {
      compute(out.grid(), out.grid().box(), set(out.m, out.m - dt * to_edges(alpha * flow.rho) * flow.u));
    });
  }

 private:
  const State& state_;
  Coefficient alpha_;
};

}  // namespace fvfeec
