#pragma once

#include <optional>

#include "state/coefficient.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// The viscous stress of a velocity with two layers of ghosts, which must outlive this.
class ViscousStress {
 public:
  ViscousStress(const Coefficient& viscosity, const EdgeField& u);

  /// Each adds `dt` of it on the own points.
  void add_force(double dt, EdgeField& m) const;
  void add_force(double dt, double* packed_m) const;
  /// The work is in flux form. The heat on a wall with a temperature goes into that wall.
  void add_work(double dt, Conserved& out) const;
  /// The part of the work that is not the force's.
  void add_heat(double dt, NodeField& energy) const;

 private:
  template <class Target>
  void add_force_to(double dt, Target& m) const;

  /// By what a normal stress exceeds that around the circles which a flow along its axis widens.
  struct Excess {
    NodeField x;
    NodeField y;
  };

  const EdgeField& u_;
  std::optional<Excess> excess_;  ///< on a curved grid
  NodeVectorField normal_;        ///< tau_aa
  FaceField shear_;               ///< tau_bc, on the faces across a
};

/// Adds the viscous force and its work over `dt`.
void add_viscosity(const Coefficient& viscosity, const EdgeField& u, double dt, Conserved& out);

}  // namespace fvfeec
