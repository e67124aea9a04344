#pragma once

#include "sides/boundary_rows.hpp"
#include "sides/stage_sides.hpp"
#include "solvers/linear_operator.hpp"
#include "state/field_product.hpp"

namespace fvfeec {

/// rho + dt^2 P^T C^T C P on a change of the edge velocity: the paper's Alfvenic system, with dt = theta_b
/// Delta t.
class AlfvenicOperator : public TensionOperator {
 public:
  AlfvenicOperator(const NodeField& rho, const FieldProduct& product, double dt,
                   const Constraints& constraints, const BoundaryRows& rows, StageSides* sides = nullptr)
      : rho_(rho), product_(product), dt_(dt), constraints_(constraints), rows_(rows), sides_(sides) {}

  void apply(const double* x, double* y) const override;
  /// That of the mass term, which is all there is to it where the system is mild.
  void diagonal(double* entries) const override;
  void divide_by_diagonal(std::span<const double> r, double* z) const override;
  int reach() const override { return 2; }
  void clear_given(double* values) const override { rows_.clear_given(values); }

  const NodeField& density() const override { return rho_; }
  const FaceField& field() const override { return product_.field(); }
  Multiplies multiplies() const override;
  const NodeVectorField* projected_field() const override { return product_.projected(); }
  double dt() const override { return dt_; }
  bool is_given(std::ptrdiff_t slot) const override;
  void add_density_defect(double reference, const double* r, double* z) const override;

 protected:
  /// Turns v, with two layers of ghosts, into curl curl(-v x B) on one. That leaves less to keep in the
  /// cache.
  EdgeField& to_ideal_response(EdgeField& v) const;

  const NodeField& rho_;
  const FieldProduct& product_;
  double dt_;
  const Constraints& constraints_;
  const BoundaryRows& rows_;
  StageSides* sides_;  ///< null if none is to answer
};

}  // namespace fvfeec
