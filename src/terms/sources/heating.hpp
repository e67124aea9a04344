#pragma once

#include <optional>

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// A given heat per volume and time.
class Heating : public SourceTerm {
 public:
  Heating(Source source, const State& state, double time);

  void begin_step(double time) override;
  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void move_to(double time) override;
  void add_heat(double dt, NodeField& energy) const override;
  bool depends_on_time() const override { return source_.depends_on_time; }
  void mark() override;
  void find_change(SourceChanges& changes) const override;

 private:
  void sample(double time);

  Source source_;
  const State& state_;
  double time_;
  NodeField heat_;
  std::optional<NodeField> marked_;
};

}  // namespace fvfeec
