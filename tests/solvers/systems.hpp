#pragma once

#include <petscsys.h>

#include <memory>
#include <numeric>

#include "parallel/error.hpp"
#include "solvers/spd_solver.hpp"
#include "solvers/volume_weights.hpp"
#include "support/grids.hpp"
#include "terms/resistivity/resistive_operator.hpp"
#include "terms/waves/acoustic_operator.hpp"
#include "terms/waves/alfvenic_operator.hpp"

namespace fvfeec::test {

using Values = std::vector<double>;

/// Options under the prefix `test_`, for as long as this lives.
class Options {
 public:
  Options(std::initializer_list<std::pair<const char*, const char*>> options) {
    for (const auto& [name, value] : options) {
      names_.push_back(std::string("-test_") + name);
      check_petsc(PetscOptionsSetValue(nullptr, names_.back().c_str(), value));
    }
  }
  Options(const Options&) = delete;
  Options& operator=(const Options&) = delete;
  ~Options() {
    for (const std::string& name : names_) static_cast<void>(PetscOptionsClearValue(nullptr, name.c_str()));
  }

 private:
  std::vector<std::string> names_;
};

struct System {
  const Grid& grid;
  const LinearOperator& matrix;
  int components;

  Values random_vector(std::uint64_t seed) const {
    Values values;
    for (int axis = 0; axis < components; ++axis) {
      for_each_index(grid.box(),
                     [&](const Index3& at) { values.push_back(noise(seed + axis, global_index(grid, at))); });
    }
    matrix.clear_given(values.data());
    return values;
  }

  double dot(const Values& a, const Values& b) const {
    return grid.comm().sum(std::inner_product(a.begin(), a.end(), b.begin(), 0.0));
  }

  /// The inner product in which the operator is symmetric.
  double dot_by_volume(Values a, const Values& b) const {
    VolumeWeighted weighted(grid, components);
    weighted.take(matrix);
    weighted.weigh(a.data());
    return dot(a, b);
  }

  SpdSolver::Outcome solve(SpdSolver& solver, const Values& rhs, double negligible = 0) const {
    std::ranges::copy(rhs, solver.rhs());
    return solver.solve(matrix, negligible);
  }

  /// |rhs - A x| / |rhs|
  double residual(const Values& rhs, const double* x) const {
    Values left(rhs.size());
    matrix.apply(x, left.data());
    std::ranges::transform(left, rhs, left.begin(), std::minus<>());
    return std::sqrt(dot(left, left) / dot(rhs, rhs));
  }
};

/// The three systems at a wave Courant number, with a blob `contrast` times as dense as the rest, in a
/// uniform field.
class Systems {
 public:
  Systems(const GridSpec& spec, double courant, double contrast, const Real3& field = {0.48, 0.6, 0.64})
      : grid_(spec),
        dt_(courant * spec.smallest_spacing()),
        B_(uniform(grid_, field)),
        constraints_(0, B_),
        edge_rows_(BoundaryRows::for_edges(grid_, constraints_)),
        face_rows_(BoundaryRows::for_faces(grid_)) {
    for_each_index(grid_.box(), [&](const Index3& at) {
      double distance = 0;
      for (int a = 0; a < 3; ++a) {
        const double place = (grid_.start(a) + at[a] + 0.5) / spec.cells[a];
        distance += (place - 0.5) * (place - 0.5);
      }
      rho_[at] = 1 + (contrast - 1) * std::exp(-40 * distance);
    });
    fill_ghosts(kGhostWidth, {rho_});
    mass_.fill(1);
    for (int a = 0; a < 3; ++a) {
      for_each_index(grid_.box(1, 0), [&](const Index3& at) {
        const int place = grid_.start(a) + at[a];
        const bool inside = spec.periodic(a) || (place >= 0 && place < spec.cells[a]);
        weight_[a][at] = inside ? 2 * dt_ * dt_ / (rho_[at] + rho_[moved(at, a, 1)]) : 0;
      });
    }
  }

  System acoustic() const { return {grid_, acoustic_, 1}; }
  System alfvenic() const { return {grid_, alfvenic_, 3}; }
  System resistive() const { return {grid_, resistive_, 3}; }
  std::array<System, 3> all() const { return {acoustic(), alfvenic(), resistive()}; }

 private:
  static FaceField uniform(const Grid& grid, const Real3& value) {
    FaceField field(grid);
    for (int a = 0; a < 3; ++a) field[a].fill(value[a]);
    return field;
  }

  Grid grid_;
  double dt_;
  NodeField rho_{grid_};
  NodeField mass_{grid_};
  EdgeField weight_{grid_};
  FaceField B_;
  FieldProduct product_{B_, CrossProduct::standard};
  Constraints constraints_;
  BoundaryRows edge_rows_;
  BoundaryRows face_rows_;
  AcousticOperator acoustic_{mass_, weight_};
  AlfvenicOperator alfvenic_{rho_, product_, dt_, constraints_, edge_rows_};
  ResistiveOperator resistive_{grid_, {.uniform = dt_}, dt_, face_rows_};
};

inline std::vector<GridSpec> all_boxes() {
  std::vector<GridSpec> boxes = periodic_boxes();
  std::ranges::copy(bounded_boxes(), std::back_inserter(boxes));
  return boxes;
}

}  // namespace fvfeec::test
