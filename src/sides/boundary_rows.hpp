#pragma once

#include <map>
#include <vector>

#include "sides/constraints.hpp"

namespace fvfeec {

/// The rows of a vector system that boundaries change. A row on a side is scaled by its share of a cell,
/// which makes the system symmetric. A row whose unknown is given, or is only a slot, becomes that of the
/// identity.
class BoundaryRows {
 public:
  struct Row {
    std::ptrdiff_t index;  ///< in a packed vector
    double weight;         ///< zero for a row of the identity
  };

  BoundaryRows() = default;
  static BoundaryRows for_edges(const Grid& grid, const Constraints& constraints);
  /// The normal field in a closed side is given.
  static BoundaryRows for_faces(const Grid& grid);

  const std::vector<Row>& rows() const { return rows_; }
  bool is_given(std::ptrdiff_t index) const { return index < std::ssize(given_) && given_[index]; }

  void finish_product(const double* x, double* y) const {
    for (const Row& row : rows_) y[row.index] = row.weight > 0 ? row.weight * y[row.index] : x[row.index];
  }
  void finish_diagonal(double* entries) const { scale(entries, 1); }
  void finish_rhs(double* rhs) const { scale(rhs, 0); }
  /// Of a vector that was divided by the diagonal before that was finished.
  void finish_quotient(const double* r, double* z) const {
    for (const Row& row : rows_) z[row.index] = row.weight > 0 ? z[row.index] / row.weight : r[row.index];
  }
  void clear_given(double* values) const {
    for (const Row& row : rows_) values[row.index] = row.weight > 0 ? values[row.index] : 0;
  }

 private:
  explicit BoundaryRows(const std::map<std::ptrdiff_t, double>& weights);
  void scale(double* values, double in_identity_rows) const {
    for (const Row& row : rows_)
      values[row.index] = row.weight > 0 ? row.weight * values[row.index] : in_identity_rows;
  }

  std::vector<Row> rows_;
  std::vector<bool> given_;  ///< by index, up to the last row
};

}  // namespace fvfeec
