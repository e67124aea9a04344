#pragma once

#include <vector>

#include "solvers/linear_operator.hpp"
#include "terms/diffusion/conductance.hpp"

namespace fvfeec {

/// The nodes whose value a side gives.
struct GivenNodes {
  struct Node {
    Index3 at;
    int side;
    bool holds_gas;
  };

  /// Those of the sides that hold their gas, and with `of_heat`, of the walls with a temperature.
  GivenNodes(const Grid& grid, bool of_heat);

  void set(double value, NodeField& field) const {
    for (const Node& node : own) field[node.at] = value;
  }

  std::array<bool, 6> sides{};  ///< by `side_number`, on all ranks
  std::vector<Node> own;        ///< each once
};

/// capacity - div(conductance), on a change of the values that are not given. Rows are scaled by their share
/// of a cell, which makes it symmetric.
class NodeOperator : public DiffusionOperator {
 public:
  NodeOperator(const NodeField& capacity, const Conductance& conductance, const GivenNodes& given);

  const NodeField& entries() const { return diagonal_; }
  /// Scales a right-hand side as the rows are.
  void finish_rhs(double* rhs) const;

  void apply(const double* x, double* y) const override;
  void diagonal(double* entries) const override;
  void divide_by_diagonal(std::span<const double> r, double* z) const override;
  int reach() const override { return 1; }
  void clear_given(double* values) const override;
  bool feeds_residual_back() const override { return true; }

  Survey survey() const override;
  Coefficients coefficients() const override;
  Stagger stagger(int /*component*/) const override { return kNode; }
  int mirror_sign(int /*component*/, int axis, int end) const override {
    return given_.sides[side_number(axis, end)] ? -1 : 1;
  }
  void write_graph(int component, NodeField& mass, EdgeField& weight) const override;

 private:
  const Grid& grid_;
  const NodeField& capacity_;
  const Conductance& conductance_;
  const GivenNodes& given_;
  NodeField diagonal_;
};

}  // namespace fvfeec
