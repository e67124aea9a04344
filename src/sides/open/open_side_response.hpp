#pragma once

#include <array>

#include "state/stage.hpp"

namespace fvfeec {

/// What the velocity solve keeps of the sides that `evens_out`: each one's pressure rises with the mean flow
/// through it, as in a plane wave that leaves.
class OpenSideResponse {
 public:
  using BySide = std::array<double, 6>;

  /// The gas's modulus counts up to `cap`. Collective.
  OpenSideResponse(const Stage& stage, double cap);

  /// Adds what the sides gain when the velocity changes. Collective.
  void add_pressure(const EdgeField& before, const EdgeField& after, NodeField& p) const;
  /// The pressure that each side gains by the velocity v. Collective.
  BySide rise(const EdgeField& v) const;
  /// Adds to a solver's vector the impulse that it takes to balance such a rise.
  void add_resistance(const BySide& rise, double* product) const;

 private:
  /// The mean over each side of `value(Side, Index3)`, times its factor.
  template <class Value>
  BySide means(const BySide& factors, const Value& value) const;

  const Stage& stage_;
  bool any_ = false;
  BySide impedances_{};
};

}  // namespace fvfeec
