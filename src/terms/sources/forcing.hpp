#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "terms/sources/rotation.hpp"
#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// All the sources of a run. A function with the name of one of SourceTerm's calls that of each.
class Forcing {
 public:
  /// `state` is the one that each step starts from, and must outlive this.
  Forcing(Sources sources, const State& state, double time);

  bool has_terms() const { return !terms_.empty(); }
  void begin_step(double time);
  /// `wave_rate` is that of an explicit scheme.
  SourceRates rates(const GasLaw& law, double wave_rate) const;

  void add_explicit(const Flow& flow, double dt, Conserved& out);

  void move_to(double time);
  bool depends_on_state() const;
  void follow(const State& stage, double time);
  /// With two layers of ghosts; null if there is no body force.
  const EdgeField* acceleration() const { return acceleration_; }
  /// Likewise.
  const EdgeField* applied_field() const { return applied_field_; }
  bool stirs() const { return stirs_; }
  /// Null if there is none.
  const Rotation* rotation() const { return rotation_; }
  /// The momentum of `state` after `dt` of the body force, with a layer of ghosts; nothing if there is none.
  std::optional<EdgeField> accelerate(const Conserved& state, double dt) const;
  void add_heat(double dt, NodeField& energy) const;
  /// Enters in the budget what `add_heat` adds.
  void count_heat(double dt, Conserved& out) const;

  bool depends_on_time() const;
  void mark();
  /// Zero for what does not depend on time.
  SourceChanges changes() const;

 private:
  void add_others(const Sources& sources, const State& state, double time);

  std::vector<std::unique_ptr<SourceTerm>> terms_;
  const EdgeField* acceleration_ = nullptr;
  const EdgeField* borne_ = nullptr;  ///< the part of it that is explicit
  const EdgeField* applied_field_ = nullptr;
  const Rotation* rotation_ = nullptr;
  bool stirs_;
};

}  // namespace fvfeec
