#include "setup/projection.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mesh/halo.hpp"
#include "parallel/error.hpp"
#include "setup/initial_field.hpp"
#include "solvers/spd_solver.hpp"
#include "terms/derived.hpp"

namespace fvfeec {
namespace {

/// -div grad on cells, with no gradient through the sides. The slots that hold no cell are rows of the
/// identity. It is singular for constants, which conjugate gradients never meet if the right-hand side has no
/// mean.
class CellLaplacian : public LinearOperator {
 public:
  explicit CellLaplacian(const Grid& grid) : grid_(grid), phi_(grid) {
    for (int axis = 0; axis < 3; ++axis)
      weight_[axis] = grid.inverse_spacing(axis) * grid.inverse_spacing(axis);
  }

  /// The field of a packed vector, with one layer of ghosts.
  const CellField& unpack(const double* x) const {
    for_each_index(grid_.box(), [&](const Index3& at) { phi_[at] = *x++; });
    fill_ghosts(1, {phi_});
    return phi_;
  }

  void apply(const double* x, double* y) const override {
    unpack(x);
    const Box cells = phi_.owned();
    const std::array<std::ptrdiff_t, 3> stride{grid_.stride(0), grid_.stride(1), grid_.stride(2)};
    for_each_index(grid_.box(), [&](const Index3& at) {
      const double* phi = phi_.data() + grid_.offset(at);
      double sum = 0;
      for (int axis = 0; axis < 3; ++axis)
        sum += weight_[axis] * ((*phi - phi[stride[axis]]) + (*phi - phi[-stride[axis]]));
      *y++ = contains(cells, at) ? sum : *x;
      ++x;
    });
  }

  void diagonal(double* entries) const override {
    const Box cells = phi_.owned();
    for_each_index(grid_.box(), [&](const Index3& at) {
      double sum = 2 * (weight_[0] + weight_[1] + weight_[2]);
      for (const Side& side : grid_.sides()) sum -= at[side.axis] == side.inner ? weight_[side.axis] : 0;
      *entries++ = contains(cells, at) ? sum : 1;
    });
  }

  int reach() const override { return 1; }

  static bool contains(const Box& box, const Index3& at) {
    return at[0] < box.hi[0] && at[1] < box.hi[1] && at[2] < box.hi[2];
  }

 private:
  const Grid& grid_;
  mutable CellField phi_;
  Real3 weight_{};
};

/// Scales what enters and what leaves the box until they are equal. Faces with no field through them keep
/// none.
void balance_flux(FaceField& B) {
  const Grid& grid = B.grid();
  const auto for_each_face = [&](const auto& visit) {
    for (const Side& side : grid.sides()) {
      for_each_index(B[side.axis].owned().plane(side.axis, side.node),
                     [&](const Index3& at) { visit(side, B[side.axis][at]); });
    }
  };
  std::array<double, 2> flux{};  // net and gross
  for_each_face([&](const Side& side, double normal) {
    flux[0] += side.outward * normal * grid.inverse_spacing(side.axis);
    flux[1] += std::abs(normal) * grid.inverse_spacing(side.axis);
  });
  grid.comm().sum_and_max(flux, 2);
  if (flux[1] == 0) return;
  for_each_face([&](const Side& side, double& normal) {
    normal -= side.outward * std::abs(normal) * flux[0] / flux[1];
  });
}

void project(FaceField& B, SpdSolver& solver, const CellLaplacian& laplacian) {
  const Grid& grid = B.grid();
  balance_flux(B);
  fill_ghosts(1, {B});
  const CellField div = divergence(B);
  const Box cells = div.owned();
  double total = 0;
  for_each_index(cells, [&](const Index3& at) { total += div[at]; });
  const double mean = grid.comm().sum(total) / grid.comm().sum(static_cast<double>(cells.size()));
  double* rhs = solver.rhs();
  for_each_index(grid.box(),
                 [&](const Index3& at) { *rhs++ = CellLaplacian::contains(cells, at) ? mean - div[at] : 0; });
  if (const SpdSolver::Outcome outcome = solver.solve(laplacian, 0); !outcome.converged) {
    throw InputError(fmt::format(
        "-initial_file: the divergence of B could not be taken out ({}); see -projection_ksp_max_it",
        outcome.reason));
  }
  const CellField& phi = laplacian.unpack(solver.solution());
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(B[axis].owned(), [&](const Index3& at) {
      const double* here = phi.data() + grid.offset(at);
      B[axis][at] -= (*here - here[-grid.stride(axis)]) * grid.inverse_spacing(axis);
    });
  }
}

}  // namespace

double remove_divergence(FaceField& B) {
  const Grid& grid = B.grid();
  FaceField before(grid);
  before.copy_from(B);
  SpdSolver solver(grid, "projection", 1, 1e-8, [](const std::string&) {});
  const CellLaplacian laplacian(grid);
  // One solve cannot reach round-off, since phi carries its own. Each further one corrects what is left.
  double left = relative_divergence(B);
  for (double earlier = 2 * left; left > 1e-15 && left <= earlier / 2;) {
    project(B, solver, laplacian);
    earlier = std::exchange(left, relative_divergence(B));
  }
  if (left > 1e-13) {
    throw InputError(fmt::format(
        "-initial_file: the divergence of B stays at {:.2g} of B/h; see -projection_ksp_rtol", left));
  }
  std::array<double, 2> squares{};
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(B[axis].owned(), [&](const Index3& at) {
      squares[0] += (B[axis][at] - before[axis][at]) * (B[axis][at] - before[axis][at]);
      squares[1] += before[axis][at] * before[axis][at];
    });
  }
  grid.comm().sum_and_max(squares, 2);
  return squares[1] > 0 ? std::sqrt(squares[0] / squares[1]) : 0;
}

}  // namespace fvfeec
