#pragma once

#include "sides/boundary_rows.hpp"
#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// The resistivity on the edges: `field` if there is one, and otherwise `uniform`, which is its least value.
struct Resistivity {
  double uniform = 0;
  const EdgeField* field = nullptr;

  /// Turns a current on `grid.box(1)` into the electric field eta J, which vanishes in closed sides.
  void to_electric_field(EdgeField& J) const;
};

/// I + dt (C eta C^T + eta_0 D^T D) on a change of B. The paper's resistive system lacks the last term, which
/// leaves the solution as it is, since that has no divergence, and makes the operator a vector Laplacian.
class ResistiveOperator : public DiffusionOperator {
 public:
  ResistiveOperator(const Grid& grid, const Resistivity& eta, double dt, const BoundaryRows& rows)
      : grid_(grid), eta_(eta), dt_(dt), rows_(rows) {}

  void apply(const double* x, double* y) const override;
  void diagonal(double* entries) const override;
  void divide_by_diagonal(std::span<const double> r, double* z) const override;
  int reach() const override { return 1; }
  void clear_given(double* values) const override { rows_.clear_given(values); }
  bool feeds_residual_back() const override { return true; }

  const Resistivity& resistivity() const { return eta_; }
  Survey survey() const override;
  Coefficients coefficients() const override {
    return {.weight = eta_.field,
            .factor = eta_.field != nullptr ? dt_ : dt_ * eta_.uniform,
            .of_divergence = dt_ * eta_.uniform};
  }
  Stagger stagger(int component) const override { return face(component); }
  int mirror_sign(int component, int axis, int end) const override;
  void write_graph(int component, NodeField& mass, EdgeField& weight) const override;

 private:
  template <class Use>
  void with_diagonal(const Use& use) const;

  const Grid& grid_;
  Resistivity eta_;
  double dt_;
  const BoundaryRows& rows_;
  mutable double typical_eta_ = eta_.uniform;  // from the survey
};

/// Readies a change of B for stencils: zero across closed sides, and outside the box.
void fill_ghosts_of_change(int layers, FaceField& change);

}  // namespace fvfeec
