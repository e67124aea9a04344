#pragma once

#include <optional>

#include "state/scalar_range.hpp"
#include "terms/diffusion/node_operator.hpp"
#include "terms/implicit_solve.hpp"

namespace fvfeec {

/// The implicit diffusion of one value on the nodes, through the stages of one step. A stage solves
///
///     capacity (v - target) = div(flux of v),
///
/// and its gain is in flux form. The fluxes of the whole step are cut where they would take a node out of
/// range: a stiff second stage overshoots, and so does a flux along a field at a slant to the grid. All but
/// the accessors is collective.
class NodeDiffusion {
 public:
  /// `first` is the first guess.
  NodeDiffusion(NodeField first, const GivenNodes& given, CountedSolver& solver);

  Conductance& conductance() { return conductance_; }
  const Conductance& conductance() const { return conductance_; }
  /// The solution so far, with a layer of ghosts.
  const NodeField& value() const { return value_; }
  /// Takes the values of the given nodes.
  void impose(const NodeField& values);

  /// What the solution so far would give.
  NodeField trial_gain() const;
  /// Returns the largest change, over the largest value beside it.
  double solve(const NodeField& capacity, const NodeField& target);
  /// Ends the solves for this target, and returns the stage's gain. Beside `range`, values are allowed that
  /// the step would reach without diffusion. Only a bound that is finite is kept.
  NodeField settle(const NodeField& capacity, const NodeField& target, ScalarRange range);
  /// The next stage starts with this many times the gain of this one.
  void repeat(double times);

 private:
  const Grid& grid_;
  const GivenNodes& given_;
  CountedSolver& solver_;
  Conductance conductance_;
  NodeField value_;
  NodeField change_;                   ///< of the value in this step
  std::optional<EdgeField> flux_;      ///< of `settle`
  std::optional<EdgeField> repeated_;  ///< that the stage starts with
};

}  // namespace fvfeec
