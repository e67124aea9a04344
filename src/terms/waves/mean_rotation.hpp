#pragma once

#include <optional>

#include "sides/constraints.hpp"
#include "state/field_product.hpp"
#include "state/stage.hpp"

namespace fvfeec {

/// On a curved grid, the orthogonal product exerts a torque of second order on a field that varies around the
/// axis. The compact one exerts none. So where nothing else does, the gas's mean rotation moves the field by
/// the compact product, and the force is the transpose of that. All is collective.
class MeanRotation {
 public:
  /// Nothing if the stage has no need of it.
  static std::optional<MeanRotation> of(const Stage& stage, const Constraints& constraints);

  /// Corrects the electric field -u x B, on the ghosts that it has.
  void correct_electric_field(const FieldProduct& product, const EdgeField& u, EdgeField& E) const;

  /// Corrects the momentum after the force of J, and the work if there is one, on `grid.box(1, 0)`.
  void correct_force(const FieldProduct& product, const EdgeField& J, const EdgeField& u, EdgeField& m,
                     EdgeField* work) const;

 private:
  explicit MeanRotation(const Stage& stage);

  double angular_velocity(const EdgeField& u) const;
  /// What the electric field of a unit rotation lacks, on `layers` of ghosts.
  EdgeField lacking(const FieldProduct& product, int layers) const;

  const NodeField& rho_;
  double dt_;
  EdgeField rigid_;
  double inertia_ = 0;
};

}  // namespace fvfeec
