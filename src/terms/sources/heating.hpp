#pragma once

#include <optional>

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// A given heat per volume and time. If it depends on the gas, this only tells the step of it, and
/// terms/heat/exchange.hpp adds it.
class Heating : public SourceTerm {
 public:
  Heating(Source source, const State& state, double time);

  void begin_step(double time) override;
  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void move_to(double time) override;
  bool depends_on_state() const override { return source_.of_state && !source_.of_gas; }
  void follow(const State& stage, double time) override;
  void add_heat(double dt, NodeField& energy) const override;
  bool depends_on_time() const override { return source_.depends_on_time; }
  void mark() override;
  void find_change(SourceChanges& changes) const override;

 private:
  void sample(const State& state, double time);

  Source source_;
  const State& state_;
  double time_;
  NodeField heat_;
  std::optional<NodeField> marked_;
};

}  // namespace fvfeec
