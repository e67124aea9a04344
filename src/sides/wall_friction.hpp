#pragma once

#include <vector>

#include "sides/constraints.hpp"

namespace fvfeec {

/// The brakes of resistive slip walls during one coupled stage. The velocity is solved for in units in which
/// their friction and the gas's inertia add up to the density, so that preconditioners need not know of it.
class WallFriction {
 public:
  WallFriction(const Constraints& constraints, const NodeField& rho, double dt);

  bool acts() const { return !edges_.empty(); }

  /// Adds the friction at the velocity u to the momentum.
  void add_impulse(const EdgeField& u, EdgeField& m) const;
  /// Adds it at the velocity that m has after the force of p and of the friction itself.
  void add_final_impulse(const NodeField& p, EdgeField& m) const;

  /// From the solve's units to velocities, and from momenta to the solve's units. Own points only.
  void scale(EdgeField& field) const;
  void scale(double* vector) const;
  /// The same for `product` less the inertia of `x`.
  void scale_forces(const double* x, double* product) const;

 private:
  struct Edge {
    int axis;
    Index3 at;
    std::ptrdiff_t slot;  ///< negative for a ghost
    double density;
    double drag;  ///< dt times the friction
    double unit;
  };

  double dt_;
  std::vector<Edge> edges_;
};

}  // namespace fvfeec
