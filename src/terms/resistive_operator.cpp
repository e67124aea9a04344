#include "terms/resistive_operator.hpp"

#include "derham/complex.hpp"
#include "mesh/arithmetic.hpp"
#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

void Resistivity::to_electric_field(EdgeField& J) const {
  const Grid& grid = J.grid();
  if (field != nullptr) {
    compute(grid, grid.box(1), set(J, *field * J));
  } else {
    compute(grid, grid.box(1), set(J, uniform * J));
  }
  clear_closed_sides(J);
}

void fill_ghosts_of_change(int layers, FaceField& change) {
  const Grid& grid = change.grid();
  for (const Side& side : grid.sides()) {
    if (!is_closed(side)) continue;
    for_each_index(grid.box().plane(side.axis, side.node),
                   [&](const Index3& at) { change[side.axis][at] = 0; });
  }
  fill_ghosts(layers, {{change, Beyond::zero}});
}

void ResistiveOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("ResistiveOperator");
  FaceField b(grid_);
  unpack(x, b);
  fill_ghosts_of_change(1, b);
  const auto result = packed<FaceField>(grid_, y);
  const double spread = dt_ * eta_.uniform;

  if (eta_.field == nullptr && grid_.spec().all_periodic()) {
    const auto laplacian = by_axis([&](auto a) FVFEEC_LAMBDA { return div(grad(b[a])); });
    return compute(grid_, grid_.box(), set(result, b - spread * laplacian));
  }
  EdgeField E(grid_);
  CellField source(grid_);
  compute(grid_, grid_.box(1), set(E, curl(b)), set(source, div(b)));
  eta_.to_electric_field(E);
  fill_beyond_boundaries(1, {source, Beyond::zero});
  compute(grid_, grid_.box(), set(result, b + dt_ * curl(E) - spread * grad(source)));
  rows_.finish_product(x, y);
}

void ResistiveOperator::diagonal(double* entries) const {
  const auto squared = [&](int axis) {
    return 2 * grid_.inverse_spacing(axis) * grid_.inverse_spacing(axis);
  };
  const auto result = packed<FaceField>(grid_, entries);
  if (eta_.field == nullptr) {
    compute(grid_, grid_.box(), set(result, 1 + dt_ * eta_.uniform * (squared(0) + squared(1) + squared(2))));
  } else {
    const EdgeField& eta = *eta_.field;
    compute(grid_, grid_.box(), set(result, by_axis([&](auto a) FVFEEC_LAMBDA {
                                      const auto b = a.next();
                                      const auto c = b.next();
                                      return 1 +
                                             dt_ * (eta_.uniform * squared(a) + squared(b) * mean(eta[c], b) +
                                                    squared(c) * mean(eta[b], c));
                                    })));
  }
  rows_.finish_diagonal(entries);
}

}  // namespace fvfeec
