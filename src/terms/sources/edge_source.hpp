#pragma once

#include <array>
#include <optional>

#include "mesh/halo.hpp"
#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// A source whose strength is a vector on the edges.
class EdgeSource : public SourceTerm {
 public:
  /// `state` is the one that each step starts from.
  EdgeSource(std::array<Source, 3> components, Beyond beyond, const State& state, double time);

  /// With two layers of ghosts.
  const EdgeField& values() const { return values_; }

  void begin_step(double time) override;
  void move_to(double time) override;
  bool depends_on_state() const override;
  void follow(const State& stage, double time) override;
  bool depends_on_time() const override;
  void mark() override;

 protected:
  /// Since `mark`.
  SourceChange change() const;

  std::array<Source, 3> components_;
  const State& state_;
  double time_;

 private:
  template <class Due>
  void sample(const State& state, double time, const Due& due);

  Beyond beyond_;
  EdgeField values_;
  std::optional<EdgeField> marked_;
};

/// The applied electric field e, in E = -u x B + eta J - e.
class AppliedField : public EdgeSource {
 public:
  AppliedField(std::array<Source, 3> components, const State& state, double time)
      : EdgeSource(std::move(components), Beyond::linear, state, time) {}

  void find_change(SourceChanges& changes) const override { changes.named["applied_field"] = change(); }
};

}  // namespace fvfeec
