#include "diagnostics/helicity.hpp"

#include <cmath>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "terms/resistivity/resistive_operator.hpp"

namespace fvfeec {
namespace {

FVFEEC_INLINE auto fluctuation(const FaceField& B, const Real3& mean_B) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return B[a] - mean_B[a]; });
}

}  // namespace

Helicity::Helicity(const Grid& grid, const SpdSolver::Log& log)
    : grid_(grid), solver_(grid, "potential", 3, 1e-13, log) {}

EdgeField Helicity::vector_potential(const FaceField& B, const Real3& mean_B) {
  // With -Laplacian Z = B - mean, A = curl Z has the right curl and no divergence. One resistive step that is
  // far longer than the box's diffusion time solves that, and keeps the system definite.
  const GridSpec& spec = grid_.spec();
  double longest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis)) longest = std::max(longest, spec.upper[axis] - spec.lower[axis]);
  }
  const double duration = 1e12 * longest * longest;
  compute(grid_, grid_.box(), set(packed<FaceField>(grid_, solver_.rhs()), fluctuation(B, mean_B)));
  const double points = static_cast<double>(spec.cells[0]) * spec.cells[1] * spec.cells[2];
  solver_.negligible = 1e-15 * std::sqrt(points) * std::hypot(mean_B[0], mean_B[1], mean_B[2]);
  const BoundaryRows none;
  FaceField Z(grid_);
  unpack(solver_.solve(ResistiveOperator(grid_, {.uniform = 1}, duration, none)), Z);
  fill_ghosts(1, {Z});
  EdgeField A(grid_);
  compute(grid_, grid_.box(), set(A, duration * curl(Z)));
  fill_ghosts(1, {A});
  return A;
}

double Helicity::of(const FaceField& B, const Real3& mean_B) {
  FVFEEC_PROFILE("Helicity");
  const EdgeField A = vector_potential(B, mean_B);
  const double local =
      reduce(grid_, grid_.box(), integral_of(grid_, sum(to_nodes(A) * to_nodes(fluctuation(B, mean_B)))))[0];
  return grid_.comm().sum(local) * grid_.spec().cell_volume();
}

}  // namespace fvfeec
