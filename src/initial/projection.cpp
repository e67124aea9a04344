#include "initial/projection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "initial/initial_field.hpp"
#include "kernel/arithmetic.hpp"
#include "mesh/halo.hpp"
#include "parallel/error.hpp"
#include "solvers/multigrid/uniform_graph.hpp"
#include "solvers/spd_solver.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// What turns the difference of the cells beside a face into the gradient on it.
double slope_factor(const Metric& metric, int axis, const Index3& at) {
  return metric.kappa(axis, at, face(axis)) * metric.scale(Scale::inverse_volume, axis, at[axis]);
}

/// 1 - spread div grad on cells, with no gradient through the sides. The spread is so large that this stands
/// for the Laplacian, whose constants would leave the preconditioners singular.
class CellLaplacian : public DiffusionOperator {
 public:
  explicit CellLaplacian(const Grid& grid)
      : grid_(grid), phi_(grid), conductance_(grid), cells_(phi_.owned()) {
    const GridSpec& spec = grid.spec();
    for (int axis = 0; axis < 3; ++axis) {
      const double length = spec.active(axis) ? spec.extent(axis) : 0;
      spread_ = std::max(spread_, 1e6 * length * length);
    }
    for (int axis = 0; axis < 3; ++axis) {
      weight_[axis] = spread_ * grid.inverse_spacing(axis) * grid.inverse_spacing(axis);
      for_each_index(grid.box(0, 1), [&](const Index3& at) {
        conductance_[axis][at] =
            spread_ * grid.metric().kappa(axis, at, face(axis)) * slope_factor(grid.metric(), axis, at);
      });
    }
  }

  double spread() const { return spread_; }

  /// The field of a packed vector, with one layer of ghosts.
  const CellField& field_of(const double* x) const {
    unpack(x, phi_);
    fill_ghosts(1, {phi_});
    return phi_;
  }

  void apply(const double* x, double* y) const override {
    field_of(x);
    std::copy_n(x, grid_.box().size(), y);
    const std::array<std::ptrdiff_t, 3> stride{grid_.stride(0), grid_.stride(1), grid_.stride(2)};
    for_each_index(cells_, [&](const Index3& at) {
      const double* phi = phi_.data() + grid_.offset(at);
      double sum = *phi;
      for (int axis = 0; axis < 3; ++axis) {
        sum += coupling(axis, at, 1) * (*phi - phi[stride[axis]]) +
               coupling(axis, at, 0) * (*phi - phi[-stride[axis]]);
      }
      y[packed_index(grid_, at)] = sum;
    });
  }

  void diagonal(double* entries) const override {
    for_each_index(grid_.box(), [&](const Index3& at) {
      double sum = 1;
      for (int axis = 0; axis < 3; ++axis) sum += coupling(axis, at, 0) + coupling(axis, at, 1);
      entries[packed_index(grid_, at)] = sum;
    });
  }

  int reach() const override { return 1; }

  void clear_given(double* values) const override {
    for (int axis = 0; axis < 3; ++axis) {
      if (cells_.hi[axis] == grid_.box().hi[axis]) continue;
      for_each_index(grid_.box().plane(axis, cells_.hi[axis]),
                     [&](const Index3& at) { values[packed_index(grid_, at)] = 0; });
    }
  }

  Survey survey() const override {
    const Real3 stiffness{4 * weight_[0], 4 * weight_[1], 4 * weight_[2]};
    const double total = stiffness[0] + stiffness[1] + stiffness[2];
    return {.stiffness = stiffness, .least_stiffness = total, .most_stiffness = total};
  }

  Coefficients coefficients() const override { return {.factor = spread_}; }
  Stagger stagger(int /*component*/) const override { return kCell; }
  int mirror_sign(int /*component*/, int /*axis*/, int /*end*/) const override { return 1; }

  void write_graph(int component, NodeField& mass, EdgeField& weight) const override {
    write_uniform_graph(*this, component, spread_, mass, weight);
  }

 private:
  /// Of a cell to its neighbour below (0) or above (1).
  double coupling(int axis, const Index3& at, int end) const {
    return conductance_[axis][moved(at, axis, end)] *
           grid_.metric().scale(Scale::inverse_volume, axis, at[axis], kCell);
  }

  const Grid& grid_;
  mutable CellField phi_;
  FaceField conductance_;
  Box cells_;
  double spread_ = 0;
  Real3 weight_{};  ///< the coupling of a typical cell
};

/// Scales what enters and what leaves the box until they are equal. Faces with no field through them keep
/// none.
void balance_flux(FaceField& B) {
  const Grid& grid = B.grid();
  const auto for_each_face = [&](const auto& visit) {
    for (const Side& side : grid.sides()) {
      for_each_index(B[side.axis].owned().plane(side.axis, side.node),
                     [&](const Index3& at) { visit(side, at, B[side.axis][at]); });
    }
  };
  std::array<double, 2> flux{};  // net and gross
  for_each_face([&](const Side& side, const Index3& at, double normal) {
    const Metric& metric = grid.metric();
    const double area = metric.kappa(side.axis, at, face(side.axis)) * grid.share(side.inside(at), kCell) *
                        metric.scale(Scale::inverse_volume, side.axis, side.inner, kCell);
    flux[0] += side.outward * normal * area;
    flux[1] += std::abs(normal) * area;
  });
  grid.comm().sum_and_max(flux, 2);
  if (flux[1] == 0) return;
  for_each_face([&](const Side& side, const Index3& /*at*/, double& normal) {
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
  for_each_index(cells, [&](const Index3& at) { total += grid.share(at, kCell) * div[at]; });
  const double mean = grid.comm().sum(total) / grid.comm().sum(static_cast<double>(cells.size()));
  double* rhs = solver.rhs();
  for_each_index(
      cells, [&](const Index3& at) { rhs[packed_index(grid, at)] = laplacian.spread() * (mean - div[at]); });
  laplacian.clear_given(rhs);
  if (const SpdSolver::Outcome outcome = solver.solve(laplacian, 0); !outcome.converged) {
    throw InputError(fmt::format(
        "-initial_file: the divergence of B could not be taken out ({}); see -projection_ksp_max_it",
        outcome.reason));
  }
  const CellField& phi = laplacian.field_of(solver.solution());
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(B[axis].owned(), [&](const Index3& at) {
      const double* here = phi.data() + grid.offset(at);
      B[axis][at] -= (*here - here[-grid.stride(axis)]) * slope_factor(grid.metric(), axis, at);
    });
  }
}

}  // namespace

double remove_divergence(FaceField& B) {
  const Grid& grid = B.grid();
  FaceField before(grid);
  before.copy_from(B);
  SpdSolver solver(grid, "projection", 1, 1e-7, [](const std::string&) {});
  const CellLaplacian laplacian(grid);
  // One solve cannot reach round-off, since phi carries its own and the spread is finite. Each further one
  // corrects what is left.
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
      const double share = grid.share(at, face(axis));
      squares[0] += share * (B[axis][at] - before[axis][at]) * (B[axis][at] - before[axis][at]);
      squares[1] += share * before[axis][at] * before[axis][at];
    });
  }
  grid.comm().sum_and_max(squares, 2);
  return squares[1] > 0 ? std::sqrt(squares[0] / squares[1]) : 0;
}

}  // namespace fvfeec
