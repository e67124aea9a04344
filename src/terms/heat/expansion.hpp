#pragma once

#include <optional>

#include "state/fluid.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// Where sound is faster than the step, heat changes the temperature through the density, which is explicit.
/// So stiff heat needs the mass flux of u - u_0 in the implicit stages, with u_0 the velocity at the start of
/// the step. The explicit terms lose that flux, which keeps the equations and the order.
class Expansion {
 public:
  /// For a step of length dt from `state`, whose velocity has its ghosts. Collective.
  Expansion(const Fluid& fluid, const State& state, const EdgeField& u, double dt);

  /// From 0 to 1, how much of the flux is moved at each node.
  const NodeField& weight() const { return weight_; }
  /// Whether any is.
  bool acts() const { return carrier_.has_value(); }

  /// Adds what `dt` of that flux gives a density.
  void add_mass(const EdgeField& u, double dt, NodeField& rho) const;
  /// The same with the momentum, kinetic energy and scalars that it carries. Fills no ghosts. Collective.
  void add(const EdgeField& u, double dt, Conserved& out) const;

 private:
  struct Carrier {
    EdgeField rho;
    EdgeField u;
  };

  const State& state_;
  NodeField weight_;
  std::optional<Carrier> carrier_;
};

}  // namespace fvfeec
