#pragma once

#include <deque>
#include <optional>

#include "mesh/aligned_buffer.hpp"
#include "solvers/linear_operator.hpp"
#include "solvers/multigrid/level.hpp"
#include "solvers/multigrid/transfer.hpp"

namespace fvfeec {

/// A symmetric V-cycle for one component of a diffusion operator, on any grid size and rank count. No matrix
/// is assembled: each level restricts the coefficients of the one above it.
class Multigrid {
 public:
  Multigrid(const Grid& grid, Stagger stagger);

  /// Collective. Borrows fields from the grid until `release`.
  void prepare(const DiffusionOperator& matrix, int component);
  void release() {
    written_.reset();
    inverse_diagonal_.reset();
  }

  /// On one component of packed vectors. Collective.
  void apply(const double* r, double* z);

 private:
  struct Coarse {
    Coarse(const multigrid::Layout& fine, const std::array<bool, 3>& halve, int dimension);

    multigrid::Layout layout;
    multigrid::Transfer transfer;  // to and from the next finer level
    AlignedBuffer memory;
    multigrid::Level level;
    double* rhs = nullptr;
  };
  struct Written {
    NodeField mass;
    EdgeField weight;
  };

  /// The sum of 1 / spacing^2, to which a level's stiffness is proportional.
  double curvature(const multigrid::Layout& layout) const;
  void cycle(std::size_t depth, multigrid::View<const double> rhs, multigrid::View<double> solution) const;

  const Grid& grid_;
  multigrid::Layout layout_;
  multigrid::Level finest_;
  std::deque<Coarse> coarse_;
  std::size_t used_ = 0;  // coarse levels
  std::optional<Written> written_;
  std::optional<NodeField> inverse_diagonal_;
};

}  // namespace fvfeec
