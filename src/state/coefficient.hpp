#pragma once

#include <optional>

#include "state/sources.hpp"

namespace fvfeec {

/// A Source on the nodes. A constant stays a number: it has no array, and a kernel loads nothing for it.
class Coefficient {
 public:
  explicit Coefficient(double constant) : source_{.constant = constant}, least_(constant), most_(constant) {}
  /// Collective.
  Coefficient(Source source, const State& state, double time);

  /// Evaluates it again, if it can have changed. Collective.
  void update(const State& state, double time);
  /// Moves a function of the state this part of the way to its value for `state`, unless that is within
  /// `tolerance` in the relative root mean square. Returns whether it has moved. Collective.
  bool follow(const State& state, double time, double part, double tolerance);

  const Source& source() const { return source_; }
  /// Null for a constant. It has all its ghosts.
  const NodeField* field() const { return values_ ? &*values_ : nullptr; }
  bool is_zero() const { return !source_; }
  /// Over the whole box.
  double least() const { return least_; }
  double most() const { return most_; }
  double at(const Index3& node) const { return values_ ? (*values_)[node] : least_; }
  /// For a term that takes only a constant. Throws if it is none.
  double constant() const;

  /// Calls `use` with a number, or with a field that has all its ghosts.
  template <class Use>
  void visit(const Use& use) const {
    if (values_) return use(*values_);
    use(least_);
  }

 private:
  void evaluate(const State& state, double time);
  void survey();

  Source source_;
  std::optional<NodeField> values_;
  double least_ = 0;
  double most_ = 0;
};

}  // namespace fvfeec
