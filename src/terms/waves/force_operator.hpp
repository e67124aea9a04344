#pragma once

#include "sides/wall_friction.hpp"
#include "terms/resistivity/ohmic_field.hpp"
#include "terms/waves/alfvenic_operator.hpp"

namespace fvfeec {

/// rho + dt^2 W on a change v of the edge velocity. W is the energy principle of MHD: with Q = curl(v x B),
///
///     W(v, v) = integral of Q . R Q + K (div v)^2 + share (v . push) div v - v . (J x R Q).
class ForceOperator : public AlfvenicOperator {
 public:
  /// The viscous stress, which adds dt times its dissipation.
  struct Viscous {
    const Coefficient& viscosity;
    const NodeField& values;  ///< the same, even if it is a constant
    bool has_field;           ///< without one, the tension is left out
  };

  /// The terms beside inertia and tension. Null leaves one out.
  struct Terms {
    const NodeField* modulus = nullptr;  ///< K, with a layer of ghosts
    const Gradients* gradients = nullptr;
    const Diffusion* diffusion = nullptr;
    const WallFriction* friction = nullptr;
    StageSides* sides = nullptr;
    const Viscous* viscous = nullptr;
  };

  ForceOperator(const NodeField& rho, const FieldProduct& product, double dt, const Constraints& constraints,
                const BoundaryRows& rows, const Terms& terms)
      : AlfvenicOperator(rho, product, dt, constraints, rows, terms.sides), terms_(terms) {}

  void apply(const double* x, double* y) const override;
  void apply_nearby(const double* x, double* y) const override;
  void diagonal(double* entries) const override;
  void divide_by_diagonal(std::span<const double> r, double* z) const override;
  const NodeField* viscosity() const override {
    return terms_.viscous != nullptr ? &terms_.viscous->values : nullptr;
  }
  const Gradients* gradients() const override { return terms_.gradients; }
  const NodeField* modulus() const override { return terms_.modulus; }
  double diffusion() const override { return terms_.diffusion != nullptr ? terms_.diffusion->spread() : 0; }
  const EdgeField* resistivity() const override {
    return terms_.diffusion != nullptr ? terms_.diffusion->matrix().resistivity().field : nullptr;
  }
  std::vector<double> units() const override;
  bool may_brake() const override { return constraints_.may_brake(); }

 private:
  void apply_waves(EdgeField& v, const double* x, double* y) const;
  /// The current whose force on B is the part of W v that holds the field.
  EdgeField find_response(const EdgeField& v, FaceField& change) const;
  void add_gradient_forces(const EdgeField& v, const FaceField& change, double* y) const;

  Terms terms_;
};

}  // namespace fvfeec
