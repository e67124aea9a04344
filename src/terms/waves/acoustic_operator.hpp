#pragma once

#include "mesh/field.hpp"
#include "solvers/linear_operator.hpp"

namespace fvfeec {

/// mass + G^T weight G on a change of the pressure: the paper's acoustic system. Boundaries are in the
/// coefficients.
class AcousticOperator : public DiffusionOperator {
 public:
  /// `weight` is given on `grid.box(1, 0)`, along the axes that the grid has, and is zero outside the domain.
  AcousticOperator(NodeField& mass, EdgeField& weight) : mass_(mass), weight_(weight) {}

  void apply(const double* x, double* y) const override;
  void diagonal(double* entries) const override;
  void divide_by_diagonal(std::span<const double> r, double* z) const override;
  int reach() const override { return 1; }

  Survey survey() const override;
  Coefficients coefficients() const override {
    return {.mass = &mass_, .weight = &weight_, .halved_on_sides = true};
  }
  Stagger stagger(int /*component*/) const override { return kNode; }
  int mirror_sign(int component, int axis, int end) const override;
  std::optional<Graph> stored_graph() const override;

 private:
  NodeField& mass_;
  EdgeField& weight_;
};

}  // namespace fvfeec
