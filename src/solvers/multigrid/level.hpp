#pragma once

#include "solvers/multigrid/layout.hpp"

namespace fvfeec::multigrid {

/// An array of a level that need not have the level's layout.
template <class Value>
struct View {
  Value* data;
  Strides strides;
};

/// One level's graph Laplacian, (A x)_i = mass_i x_i + sum over edges of weight (x_i - x_neighbour), and its
/// smoother: two Jacobi steps with Chebyshev's weights. A point with no edges is solved exactly, and takes no
/// part in the rest of the cycle.
struct Level {
  const Layout* layout = nullptr;
  int dimension = 1;
  double* mass = nullptr;
  std::array<double*, 3> weight{};     ///< of the edge above each point
  Real3 scale{};                       ///< multiplies the weights along each axis
  double* inverse_diagonal = nullptr;  ///< zero for a point with no edges
  double* x = nullptr;
  double* scratch = nullptr;

  /// Takes in new coefficients. Returns this rank's largest ratio of a point's edges to its mass.
  double prepare() const;

  /// From x = 0. Leaves the residual in `scratch`, with its ghosts.
  void smooth_before(View<const double> rhs) const;
  /// From the present x. `solution` may be x itself.
  void smooth_after(View<const double> rhs, View<double> solution) const;
  /// The smoother alone, from x = 0: enough where the mass dominates.
  void solve_roughly(View<const double> rhs, View<double> solution) const;
};

}  // namespace fvfeec::multigrid
