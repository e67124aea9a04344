#include "terms/resistivity/resistive_operator.hpp"

#include "derham/complex.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "solvers/multigrid/uniform_graph.hpp"

namespace fvfeec {

void Resistivity::to_electric_field(EdgeField& J) const {
  const Grid& grid = J.grid();
  if (field != nullptr) {
    compute(grid, grid.box(1), set(J, *field * J));
  } else {
    compute(grid, grid.box(1), set(J, uniform * J));
  }
  clear_conducting_sides(J);
}

void fill_ghosts_of_change(int layers, FaceField& change) {
  for_each_frozen_face(change.grid(), [&](int axis, const Index3& at) { change[axis][at] = 0; });
  fill_ghosts(layers, {{change, Beyond::zero}});
}

void ResistiveOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("ResistiveOperator");
  FaceField b(grid_);
  unpack(x, b);
  fill_ghosts_of_change(1, b);
  const double spread = dt_ * eta_.uniform;

  if (eta_.field == nullptr && grid_.spec().all_periodic()) {
    const auto laplacian = by_axis([&](auto a) FVFEEC_LAMBDA { return div(grad(b[a])); });
    return compute(grid_, grid_.box(), set(packed<FaceField>(grid_, y), b - spread * laplacian));
  }
  EdgeField E(grid_);
  CellField source(grid_);
  compute(grid_, grid_.box(1), set(E, curl(b)), set(source, div(b)));
  eta_.to_electric_field(E);
  fill_beyond_boundaries(1, {source, Beyond::zero});
  compute(grid_, grid_.box(), set(packed<FaceField>(grid_, y), b + dt_ * curl(E) - spread * grad(source)));
  rows_.finish_product(x, y);
}

template <class Use>
void ResistiveOperator::with_diagonal(const Use& use) const {
  const auto squared = [&](int axis) {
    return 2 * grid_.inverse_spacing(axis) * grid_.inverse_spacing(axis);
  };
  if (eta_.field == nullptr) return use(1 + dt_ * eta_.uniform * (squared(0) + squared(1) + squared(2)));
  const EdgeField& eta = *eta_.field;
  use(by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return 1 +
           dt_ * (eta_.uniform * squared(a) + squared(b) * mean(eta[c], b) + squared(c) * mean(eta[b], c));
  }));
}

void ResistiveOperator::diagonal(double* entries) const {
  with_diagonal(
      [&](const auto& value) { compute(grid_, grid_.box(), set(packed<FaceField>(grid_, entries), value)); });
  rows_.finish_diagonal(entries);
}

void ResistiveOperator::divide_by_diagonal(std::span<const double> r, double* z) const {
  with_diagonal([&](const auto& value) {
    compute(grid_, grid_.box(),
            set(packed<FaceField>(grid_, z), 1 / value * packed<FaceField>(grid_, r.data())));
  });
  rows_.finish_quotient(r.data(), z);
}

DiffusionOperator::Survey ResistiveOperator::survey() const {
  double least = eta_.uniform;
  double most = eta_.uniform;
  if (eta_.field != nullptr) {
    const auto eta = sum(to_nodes(*eta_.field)) / 3;
    const auto range = largest(grid_, -eta, eta);
    least = -range[0];
    most = range[1];
  }
  // One resistivity for all of the box keeps a residual free of divergence, where the operator may be soft.
  typical_eta_ = 0.5 * (least + most);
  Survey found;
  for (int axis = 0; axis < 3; ++axis) {
    const double factor = dt_ * grid_.metric().largest_wave_number_squared(axis);
    found.stiffness[axis] = factor * typical_eta_;
    found.least_stiffness += factor * least;
    found.most_stiffness += factor * most;
  }
  return found;
}

int ResistiveOperator::mirror_sign(int component, int axis, int end) const {
  return field_mirror_sign(grid_.spec().boundary[axis][end], component == axis);
}

void ResistiveOperator::write_graph(int component, NodeField& mass, EdgeField& weight) const {
  write_uniform_graph(*this, component, dt_ * typical_eta_, mass, weight);
}

}  // namespace fvfeec
