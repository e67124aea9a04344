#pragma once

#include "solvers/linear_operator.hpp"
#include "solvers/profile/model.hpp"
#include "solvers/profile/models/averages.hpp"

namespace fvfeec::profile {

/// mass - div(weight grad) on a scalar, or 1 + curl weight curl - grad div on the faces.
class DiffusionModel : public Model {
 public:
  /// The matrix must outlive this. Collective.
  DiffusionModel(const Grid& grid, const DiffusionOperator& matrix, int components);

  Prospect prospect(int axis) const override;
  Averaged along(const Line& line, bool twice) const override;
  std::vector<double> signature() const override { return signature_; }

 private:
  void find_isolated(const NodeField& mass, const EdgeField& weight);
  bool is_given(int component, int axis, int end) const;
  double misfit_along_field(int axis) const;
  void add_along_field(const Stencil& value, Form& form) const;
  Block of_scalar(const Line& line) const;
  /// For the components whose bits are set.
  Block of_field(const Line& line, unsigned components, bool dual) const;

  const Grid& grid_;
  const DiffusionOperator& matrix_;
  int components_;
  Averages mass_;
  std::array<Averages, 3> weight_;
  std::vector<Averages> along_;  ///< three, where conduction follows a field
  double of_divergence_;
  bool has_cut_sides_;          ///< edges that a side holds have no weight
  std::vector<Slot> isolated_;  ///< the nodes that have only such edges
  SideDrags sides_;             ///< the whole mass on the sides that have more than the gas's
  std::vector<double> signature_;
};

}  // namespace fvfeec::profile
