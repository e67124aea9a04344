#pragma once

#include <optional>

#include "state/stage.hpp"
#include "terms/diffusion/node_operator.hpp"

namespace fvfeec {

/// The gas of a stage at each node, and how it would take more heat: by y times its capacity times T, its
/// density falls by `yielding` y and its pressure rises by (1 - `yielding`) y, each relative to itself.
struct HeatedGas {
  const NodeField& rho;
  const NodeField& p;
  const NodeField& yielding;
  const NodeField& surplus;  ///< the energy that it has beyond that of p, without the exchange
  /// With conduction: the y of its solution so far, and how much less heat it gives per unit of T.
  const NodeField* start = nullptr;
  const NodeField* conductance = nullptr;
};

/// The heat of a stage that answers the gas's own density and pressure: that of a formula, or what keeps an
/// isothermal gas so. The solves take it as linear, about the point at which each node would settle by
/// itself. All but the accessors is collective.
class Exchange {
 public:
  Exchange(const Fluid& fluid, const GivenNodes& given, const Grid& grid);

  void begin_stage(const Stage& stage);
  /// Takes all else that the formula depends on from a state.
  void follow(const State& state, double time);
  void linearise(const HeatedGas& gas);
  /// The largest relative change that the gas would still make by itself. Below `near` it may be 0.
  double distance(const HeatedGas& gas, double near) const;
  /// The next stage starts with this many times `heat`, which was this one's.
  void repeat(double times, const NodeField& heat);

  /// The heat is offset + per_p p + per_rho rho.
  NodeField offset;
  NodeField per_p;
  NodeField per_rho;

 private:
  class Node;

  template <class Visit>
  void for_each_node(const HeatedGas& gas, double near, const Visit& visit) const;

  const Fluid& fluid_;
  const GivenNodes& given_;
  const Grid& grid_;
  NodeField slope_p_;  ///< the formula's own derivatives, times dt
  NodeField slope_rho_;
  bool is_first_ = true;  ///< the next linearisation, in its stage
  double dt_ = 0;
  double time_ = 0;
  Source::OfGas heating_;
  std::optional<NodeField> first_;  ///< the heat of the first stage, in the second
  double times_ = 0;
};

}  // namespace fvfeec
